CREATE TABLE IF NOT EXISTS providers (
    id INTEGER PRIMARY KEY,
    type TEXT NOT NULL,
    url TEXT,
    token TEXT,
    enabled BOOLEAN NOT NULL DEFAULT TRUE,
    -- Owned by the settings route and the migration, which touch no other row.
    managed BOOLEAN NOT NULL DEFAULT FALSE,
    waf BOOLEAN NOT NULL DEFAULT FALSE,
    acl BOOLEAN NOT NULL DEFAULT FALSE,
    rate_limit BOOLEAN NOT NULL DEFAULT FALSE,
    updated_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ'))
);

-- JSON documents: the legacy row and the migration's marker.
CREATE TABLE IF NOT EXISTS settings (key TEXT PRIMARY KEY, value TEXT NOT NULL);
