-- What orleans-common.sql cannot say in shared SQL.

-- query DeleteReminderRowKey
DELETE FROM moea_reminder WHERE (service, grain, name, version) = (@ServiceId, @GrainId, @ReminderName, @Version);
SELECT changes() > 0
