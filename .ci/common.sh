# What the scripts here share. They source it from the root of the checkout.

# The latest release, whose API, results and stored forms must keep working.
release=8be28022cdef88e8f361a2a1bcb73d45fd9bc43b
# The first release. What users stored with it must still open.
first_release=ea16ffe1f51f34116a5350abafdfca8d49eed0d9

# The folders of the packages that test the readers and the types.
reader_tests=(tests/{config,reports,types})

step() {
    echo "== $*"
    "$@"
}

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

# Usage: need_commit COMMIT
need_commit() {
    git cat-file -e "$1^{commit}" 2>/dev/null ||
        fail "The released commit $1 is not in this checkout's history." \
            "Use a full clone, or deepen a shallow one with \`git fetch --unshallow\`."
}

# The library's features, one on each line. Those that begin with `_` are private, and left out.
features() {
    sed -n '/^\[features\]/,/^\[/s/^\([[:alnum:]][[:alnum:]_-]*\) *=.*/\1/p' Cargo.toml
}

# The same with commas between them, and without `default` and those given.
features_except() {
    features | grep -vxFf <(printf '%s\n' default "$@") | paste -sd,
}

# The name of the package in FOLDER.
package_in() {
    sed -n '/^name = /{s/.*"\(.*\)"/\1/p;q}' "$1/Cargo.toml"
}

# Runs the tests in `reader_tests`. Arguments go to `cargo test`.
test_readers() {
    local folder packages=()
    for folder in "${reader_tests[@]}"; do
        packages+=(--package "$(package_in "$folder")")
    done
    step cargo test "${packages[@]}" --no-fail-fast "$@"
}

# Copies the checkout to target/NAME and goes there. The copy builds into the checkout's own
# folder and keeps its files' times, so cargo builds only what differs.
enter_copy() {
    local copy=target/$1
    rm -rf "$copy"
    mkdir -p "$copy"
    git ls-files -z --cached --others --exclude-standard |
        tar --create --format=posix --null --files-from=- --ignore-failed-read | tar --extract -C "$copy"
    export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
    cd "$copy"
}

# Sets the members of a copy's workspace.
set_members() {
    local list
    printf -v list '"%s", ' "$@"
    sed -i "s|^members = .*|members = [$list]|" Cargo.toml
}

# Leaves a copy's workspace with the library alone, and without its dev-dependencies.
keep_library_alone() {
    sed -i '/^\[dev-dependencies\]/,/^$/d' Cargo.toml
    set_members .
}
