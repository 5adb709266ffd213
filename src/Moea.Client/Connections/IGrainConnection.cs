namespace Moea.Client.Connections;

/// <summary>The way to the grains, opened only when a command needs them.</summary>
internal interface IGrainConnection : IAsyncDisposable
{
    /// <summary>
    /// The grains, if they live in this process and are up. Reading through them is then as cheap as reading the store.
    /// </summary>
    IGrainFactory? Connected { get; }

    Task<IGrainFactory> ConnectAsync();
}

/// <summary>Grains whose silo or client somebody else starts and stops.</summary>
internal sealed class BorrowedConnection(IGrainFactory grains) : IGrainConnection
{
    public IGrainFactory? Connected => grains;

    public Task<IGrainFactory> ConnectAsync() => Task.FromResult(grains);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
