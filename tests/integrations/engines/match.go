// Reads [patterns, texts] as JSON, and prints a 1 or a 0 for each pattern on each text.
package main

import (
	"encoding/json"
	"fmt"
	"os"
	"regexp"
)

func main() {
	var input [2][]string
	if err := json.NewDecoder(os.Stdin).Decode(&input); err != nil {
		panic(err)
	}
	digit := map[bool]int{true: 1, false: 0}
	for _, pattern := range input[0] {
		compiled := regexp.MustCompile(pattern)
		for _, text := range input[1] {
			fmt.Print(digit[compiled.MatchString(text)])
		}
	}
}
