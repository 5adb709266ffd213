CREATE TABLE OrleansQuery (QueryKey text PRIMARY KEY, QueryText text NOT NULL);

-- Keys are compared byte by byte, because a run's rows are found as a range of keys.
CREATE TABLE moea_state (
  state_name text NOT NULL,
  grain_key text COLLATE "C" NOT NULL,
  service text NOT NULL,
  key_high bigint NOT NULL,
  key_low bigint NOT NULL,
  version integer NOT NULL,
  payload bytea,
  PRIMARY KEY (state_name, grain_key, service, key_high, key_low)
);
-- Populations of doubles do not compress, and trying is slow.
ALTER TABLE moea_state ALTER payload SET STORAGE EXTERNAL;

CREATE TABLE moea_reminder (
  service text NOT NULL,
  grain text NOT NULL,
  name text NOT NULL,
  start_time timestamptz NOT NULL,
  period_ms bigint NOT NULL,
  grain_hash integer NOT NULL,
  version integer NOT NULL,
  PRIMARY KEY (service, grain, name)
);

CREATE TABLE moea_document (
  owner text COLLATE "C" NOT NULL,
  name text COLLATE "C" NOT NULL,
  payload bytea NOT NULL,
  PRIMARY KEY (owner, name)
);

CREATE TABLE moea_evaluation (
  owner text COLLATE "C" NOT NULL,
  point_key bytea NOT NULL,
  round integer NOT NULL,
  number bigint NOT NULL,
  island integer NOT NULL,
  failed integer NOT NULL,
  payload bytea NOT NULL,
  PRIMARY KEY (owner, point_key, round)
);
CREATE INDEX moea_evaluation_order ON moea_evaluation (owner, failed, number);

CREATE TABLE moea_cluster (cluster text PRIMARY KEY, version integer NOT NULL);

CREATE TABLE moea_silo (
  cluster text NOT NULL REFERENCES moea_cluster ON DELETE CASCADE,
  address text NOT NULL,
  port integer NOT NULL,
  generation integer NOT NULL,
  silo_name text NOT NULL,
  host_name text NOT NULL,
  status integer NOT NULL,
  gateway_port integer NOT NULL,
  suspicions text,
  started_at timestamptz NOT NULL,
  alive_at timestamptz NOT NULL,
  PRIMARY KEY (cluster, address, port, generation)
);
