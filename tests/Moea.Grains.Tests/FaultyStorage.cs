using Orleans.Storage;

namespace Moea.Grains.Tests;

public enum WriteFault
{
    /// <summary>One write fails and changes nothing.</summary>
    Refused,

    /// <summary>One write goes through, and its answer is lost.</summary>
    Unanswered,

    /// <summary>Every write fails from one on, as on a full disk.</summary>
    Lasting,
}

/// <summary>Counts the writes of grain state, and says which of them fail.</summary>
internal sealed class WriteFaults
{
    private int _writes;
    private int _faulty = int.MaxValue;
    private WriteFault _kind;

    public int Writes => _writes;

    public void Arm(WriteFault kind, int write) => (_writes, _faulty, _kind) = (0, write, kind);

    public void Disarm() => Arm(WriteFault.Refused, int.MaxValue);

    public WriteFault? Next() => Interlocked.Increment(ref _writes) is var write
        && (write == _faulty || (write > _faulty && _kind == WriteFault.Lasting)) ? _kind : null;
}

/// <summary>Orleans' real ADO.NET storage, with faults.</summary>
internal sealed class FaultyStorage(IGrainStorage storage, WriteFaults faults) : IGrainStorage
{
    public Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        storage.ReadStateAsync(stateName, grainId, grainState);

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        storage.ClearStateAsync(stateName, grainId, grainState);

    public async Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var fault = faults.Next();
        if (fault is null or WriteFault.Unanswered)
        {
            await storage.WriteStateAsync(stateName, grainId, grainState);
        }

        if (fault is not null)
        {
            throw new IOException("The test's disk has failed.");
        }
    }
}
