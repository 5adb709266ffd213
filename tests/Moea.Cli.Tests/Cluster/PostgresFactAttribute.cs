namespace Moea.Cli.Tests.Cluster;

/// <summary>A test that is skipped where PostgreSQL is not installed.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class PostgresFactAttribute : FactAttribute
{
    public override string? Skip => Postgres.Programs is null ? "PostgreSQL is not installed: apt-get install postgresql" : null;
}
