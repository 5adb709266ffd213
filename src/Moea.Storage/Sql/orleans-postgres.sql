-- What orleans-common.sql cannot say in shared SQL, and the queries of the clustering provider. Each text is one
-- statement, so a silo that freezes holds no lock.

-- query DeleteReminderRowKey
WITH removed AS (
  DELETE FROM moea_reminder WHERE (service, grain, name, version) = (@ServiceId, @GrainId, @ReminderName, @Version) RETURNING 1
)
SELECT count(*) > 0 FROM removed

-- query InsertMembershipVersionKey
WITH created AS (INSERT INTO moea_cluster VALUES (@DeploymentId, 0) ON CONFLICT DO NOTHING RETURNING 1)
SELECT count(*) > 0 FROM created

-- query MembershipReadAllKey
-- The outer join gives the one row of nulls that carries the version when there is no member.
SELECT s.address, s.port, s.generation, s.silo_name AS SiloName, s.host_name AS HostName, s.status, s.gateway_port AS ProxyPort,
       s.suspicions AS SuspectTimes, s.started_at AS StartTime, s.alive_at AS IAmAliveTime, c.version
FROM moea_cluster c LEFT JOIN moea_silo s ON s.cluster = c.cluster
WHERE c.cluster = @DeploymentId

-- query MembershipReadRowKey
SELECT s.address, s.port, s.generation, s.silo_name AS SiloName, s.host_name AS HostName, s.status, s.gateway_port AS ProxyPort,
       s.suspicions AS SuspectTimes, s.started_at AS StartTime, s.alive_at AS IAmAliveTime, c.version
FROM moea_cluster c LEFT JOIN moea_silo s ON (s.cluster, s.address, s.port, s.generation) = (c.cluster, @Address, @Port, @Generation)
WHERE c.cluster = @DeploymentId

-- query InsertMembershipKey
-- Of several callers with one version, the first locks its row; the others then find it changed.
WITH turn AS (
  SELECT cluster FROM moea_cluster WHERE (cluster, version) = (@DeploymentId, @Version) FOR UPDATE
), added AS (
  INSERT INTO moea_silo (cluster, address, port, generation, silo_name, host_name, status, gateway_port, started_at, alive_at)
  SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, @StartTime, @IAmAliveTime FROM turn
  ON CONFLICT DO NOTHING RETURNING cluster
), counted AS (
  UPDATE moea_cluster SET version = version + 1 WHERE cluster IN (SELECT cluster FROM added) RETURNING 1
)
SELECT count(*) > 0 FROM counted

-- query UpdateMembershipKey
WITH turn AS (
  SELECT cluster FROM moea_cluster WHERE (cluster, version) = (@DeploymentId, @Version) FOR UPDATE
), changed AS (
  UPDATE moea_silo s SET status = @Status, suspicions = @SuspectTimes, alive_at = @IAmAliveTime FROM turn
  WHERE (s.cluster, s.address, s.port, s.generation) = (turn.cluster, @Address, @Port, @Generation) RETURNING s.cluster
), counted AS (
  UPDATE moea_cluster SET version = version + 1 WHERE cluster IN (SELECT cluster FROM changed) RETURNING 1
)
SELECT count(*) > 0 FROM counted

-- query UpdateIAmAlivetimeKey
UPDATE moea_silo SET alive_at = @IAmAliveTime WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)

-- query GatewaysQueryKey
SELECT address, gateway_port AS ProxyPort, generation FROM moea_silo
WHERE cluster = @DeploymentId AND status = @Status AND gateway_port > 0

-- query CleanupDefunctSiloEntriesKey
-- Status 6 is Dead.
DELETE FROM moea_silo WHERE cluster = @DeploymentId AND status = 6 AND greatest(started_at, alive_at) < @IAmAliveTime

-- query CleanupDefunctSiloEntryKey
DELETE FROM moea_silo
WHERE (cluster, address, port, generation, status) = (@DeploymentId, @Address, @Port, @Generation, 6)
  AND (started_at, alive_at, coalesce(suspicions, '')) = (@StartTime, @IAmAliveTime, coalesce(@SuspectTimes, ''))

-- query DeleteMembershipTableEntriesKey
DELETE FROM moea_cluster WHERE cluster = @DeploymentId
