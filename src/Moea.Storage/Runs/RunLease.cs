namespace Moea.Storage.Runs;

/// <summary>The right to drive a run. In a cluster Orleans grants it, and this base class does nothing.</summary>
internal class RunLease : IDisposable
{
    /// <summary>Whether another process has asked for a pause.</summary>
    public virtual bool IsPauseRequested => false;

    public virtual void Dispose()
    {
    }
}
