-- The queries of Orleans' ADO.NET persistence and reminder providers, in SQL that SQLite and PostgreSQL share.
-- Each "-- query" line starts the text stored under that key. docs/storage.md gives the contract.

-- query ReadFromStorageKey
SELECT payload AS PayloadBinary, version AS Version FROM moea_state
WHERE (state_name, grain_key, service, key_high, key_low)
    = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''), @ServiceId, @GrainIdN0, @GrainIdN1)

-- query WriteToStorageKey
-- At most one of the two statements writes, and a conflict yields no row. Any row would be taken for success.
INSERT INTO moea_state (state_name, grain_key, service, key_high, key_low, version, payload)
SELECT @GrainTypeString, coalesce(@GrainIdExtensionString, ''), @ServiceId, @GrainIdN0, @GrainIdN1, 1, @PayloadBinary
WHERE @GrainStateVersion IS NULL
ON CONFLICT DO NOTHING
RETURNING version AS NewGrainStateVersion;
UPDATE moea_state SET payload = @PayloadBinary, version = version + 1
WHERE (state_name, grain_key, service, key_high, key_low, version)
    = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''), @ServiceId, @GrainIdN0, @GrainIdN1, @GrainStateVersion)
RETURNING version AS NewGrainStateVersion

-- query ClearStorageKey
UPDATE moea_state SET payload = NULL, version = version + 1
WHERE (state_name, grain_key, service, key_high, key_low, version)
    = (@GrainTypeString, coalesce(@GrainIdExtensionString, ''), @ServiceId, @GrainIdN0, @GrainIdN1, @GrainStateVersion)
RETURNING version AS NewGrainStateVersion

-- query UpsertReminderRowKey
INSERT INTO moea_reminder (service, grain, name, start_time, period_ms, grain_hash, version)
VALUES (@ServiceId, @GrainId, @ReminderName, @StartTime, @Period, @GrainHash, 1)
ON CONFLICT (service, grain, name) DO UPDATE
SET start_time = excluded.start_time, period_ms = excluded.period_ms, grain_hash = excluded.grain_hash,
    version = moea_reminder.version + 1
RETURNING version AS Version

-- query ReadReminderRowKey
SELECT grain AS GrainId, name AS ReminderName, start_time AS StartTime, period_ms AS Period, version AS Version
FROM moea_reminder WHERE (service, grain, name) = (@ServiceId, @GrainId, @ReminderName)

-- query ReadReminderRowsKey
SELECT grain AS GrainId, name AS ReminderName, start_time AS StartTime, period_ms AS Period, version AS Version
FROM moea_reminder WHERE (service, grain) = (@ServiceId, @GrainId)

-- query ReadRangeRows1Key
SELECT grain AS GrainId, name AS ReminderName, start_time AS StartTime, period_ms AS Period, version AS Version
FROM moea_reminder WHERE service = @ServiceId AND grain_hash > @BeginHash AND grain_hash <= @EndHash

-- query ReadRangeRows2Key
-- The range wraps around the ring. Hashes are compared as the signed numbers that Orleans passes.
SELECT grain AS GrainId, name AS ReminderName, start_time AS StartTime, period_ms AS Period, version AS Version
FROM moea_reminder WHERE service = @ServiceId AND (grain_hash > @BeginHash OR grain_hash <= @EndHash)

-- query DeleteReminderRowsKey
DELETE FROM moea_reminder WHERE service = @ServiceId
