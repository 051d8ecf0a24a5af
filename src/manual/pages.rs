// Each page's module and file. `tests/integrations` includes this too, to run their snippets.
pages! {
    architecture "docs/architecture.md"
    changelog "CHANGELOG.md"
    config "docs/config.md"
    conversions "docs/conversions.md"
    errors "docs/errors.md"
    functions "docs/functions.md"
    integrations "docs/integrations.md"
    moving "docs/moving.md"
    own_types "docs/own-types.md"
    paths "docs/paths.md"
    performance "docs/performance.md"
    reports "docs/reports.md"
    security "docs/security.md"
    types "docs/types.md"
    web "docs/web.md"
}
