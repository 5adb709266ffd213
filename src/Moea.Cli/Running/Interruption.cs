using System.Runtime.InteropServices;

namespace Moea.Cli.Running;

/// <summary>
/// Turns the first Ctrl-C or SIGTERM into a request to stop in good order. A second one ends the process, which is safe too.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly TaskCompletionSource _requested = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly PosixSignalRegistration[] _signals;
    private long _firstAt;

    public Interruption() => _signals =
        [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => _source.Token;

    public Task Requested => _requested.Task;

    public void Dispose()
    {
        Array.ForEach(_signals, signal => signal.Dispose());
        _source.Dispose();
    }

    private void Handle(PosixSignalContext context)
    {
        // `dotnet run` and `timeout` pass one signal on as two, so only a later one counts as a second.
        _firstAt = _firstAt == 0 ? Environment.TickCount64 : _firstAt;
        context.Cancel = Environment.TickCount64 - _firstAt < 500;
        if (_requested.TrySetResult())
        {
            _ = _source.CancelAsync();
        }
    }
}
