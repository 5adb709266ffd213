using Microsoft.Extensions.Logging;

namespace Moea.Silo.Hosting;

/// <summary>Ends a silo that the others have voted dead with a sentence and exit code 1, where Orleans would dump core.</summary>
internal sealed partial class DeclaredDeadHandler(ILogger<DeclaredDeadHandler> log, ILoggerFactory logs) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        LogLeaving(log, (context ?? exception?.Message ?? "").Split('\n')[0]);
        logs.Dispose();
        Environment.Exit(1);
    }

    [LoggerMessage(LogLevel.Critical,
        "This silo can no longer be part of its cluster, and stops. Its runs go on elsewhere; start it again to rejoin. {Reason}")]
    private static partial void LogLeaving(ILogger log, string reason);
}
