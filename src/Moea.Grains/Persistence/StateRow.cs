using Moea.Storage.Databases;
using Orleans.Storage;

namespace Moea.Grains.Persistence;

/// <summary>
/// One row of Orleans' grain storage. A write succeeds only if nobody else has written since this object last read or wrote.
/// The row is named apart from its grain, because a grain's key changes with each attempt.
/// </summary>
internal sealed class StateRow(IGrainStorage storage, Database database, string stateName, string key)
{
    private readonly GrainId _id = GrainId.Create(stateName, key);
    private readonly GrainState<SealedState> _state = new(new SealedState());

    /// <summary>The payload, or null if there is none.</summary>
    public Task<byte[]?> ReadAsync() => database.ReadAsync(async () =>
    {
        _state.ETag = null;
        _state.State = new SealedState();
        await storage.ReadStateAsync(stateName, _id, _state);
        return _state.State?.Payload;
    });

    public Task WriteAsync(byte[] payload) => database.WriteAsync(async () =>
    {
        _state.State = new SealedState { Payload = payload };
        await storage.WriteStateAsync(stateName, _id, _state);
        return true;
    });
}

/// <summary>Grain state that is already in the stored format.</summary>
internal sealed class SealedState
{
    public byte[]? Payload { get; init; }
}

/// <summary>
/// Stores a <see cref="SealedState"/> as it is, so that the rows can be read with no Orleans and do not depend on its version.
/// </summary>
internal sealed class SealedStateSerializer : IGrainStorageSerializer
{
    public BinaryData Serialize<T>(T? input) => new(((SealedState)(object)input!).Payload!);

    public T Deserialize<T>(BinaryData input) => (T)(object)new SealedState { Payload = input.ToArray() };
}
