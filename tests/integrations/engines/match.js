// Reads [patterns, texts] as JSON, and prints a 1 or a 0 for each pattern on each text.
const [patterns, texts] = JSON.parse(require("fs").readFileSync(0, "utf8"));
for (const pattern of patterns) {
  const compiled = new RegExp(pattern, process.argv[2]);
  process.stdout.write(texts.map((text) => Number(compiled.test(text))).join(""));
}
