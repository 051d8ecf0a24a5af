CREATE TABLE tasks (
    id TEXT PRIMARY KEY,
    port INTEGER NOT NULL,
    workers INTEGER NOT NULL,
    top_p DOUBLE PRECISION,
    tags TEXT[] NOT NULL
);
