namespace Moea.Grains.Silos;

/// <summary>How the grains of one silo behave. None of it reaches a result.</summary>
internal sealed record GrainSettings
{
    private const int EmbeddedRetries = 3;

    /// <summary>What a status calls this silo; its address by default.</summary>
    public string? Name { get; init; }

    /// <summary>The threads that compute, which is also the silo's capacity when islands are spread.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether runs may start commands and load plug-ins here.</summary>
    public bool AllowCode { get; init; }

    /// <summary>Whether the silo outlives its runs. It then revives them by reminder and waits out any outage.</summary>
    public bool IsLongLived { get; init; }

    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How often a passing fault is met with another try; null for as long as it takes.</summary>
    public int? Retries => IsLongLived ? null : EmbeddedRetries;
}
