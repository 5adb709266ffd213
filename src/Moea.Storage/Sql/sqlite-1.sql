CREATE TABLE OrleansQuery (QueryKey TEXT NOT NULL PRIMARY KEY, QueryText TEXT NOT NULL);

CREATE TABLE moea_state (
  state_name TEXT NOT NULL,
  grain_key TEXT NOT NULL,
  service TEXT NOT NULL,
  key_high INTEGER NOT NULL,
  key_low INTEGER NOT NULL,
  version INTEGER NOT NULL,
  payload BLOB,
  PRIMARY KEY (state_name, grain_key, service, key_high, key_low)
);

CREATE TABLE moea_reminder (
  service TEXT NOT NULL,
  grain TEXT NOT NULL,
  name TEXT NOT NULL,
  start_time TEXT NOT NULL,
  period_ms INTEGER NOT NULL,
  grain_hash INTEGER NOT NULL,
  version INTEGER NOT NULL,
  PRIMARY KEY (service, grain, name)
);

CREATE TABLE moea_document (
  owner TEXT NOT NULL,
  name TEXT NOT NULL,
  payload BLOB NOT NULL,
  PRIMARY KEY (owner, name)
);

CREATE TABLE moea_evaluation (
  owner TEXT NOT NULL,
  point_key BLOB NOT NULL,
  round INTEGER NOT NULL,
  number INTEGER NOT NULL,
  island INTEGER NOT NULL,
  failed INTEGER NOT NULL,
  payload BLOB NOT NULL,
  PRIMARY KEY (owner, point_key, round)
);
CREATE INDEX moea_evaluation_order ON moea_evaluation (owner, failed, number);
