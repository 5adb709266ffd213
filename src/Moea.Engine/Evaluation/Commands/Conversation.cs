using System.Diagnostics;
using System.Globalization;
using System.Text;
using Moea.Engine.RunFiles;

namespace Moea.Engine.Evaluation.Commands;

/// <summary>What came of sending one point: the values, or the reason why there are none.</summary>
/// <param name="Values">The answer, which may hold NaN.</param>
/// <param name="Failure">Why there is no answer.</param>
/// <param name="WasHeldBack">The answer came only when the program's input was closed.</param>
/// <param name="MayBeUnread">The program seems to have been on its way out before the point reached it.</param>
internal sealed record Reply(double[]? Values, string Failure = "", bool WasHeldBack = false, bool MayBeUnread = false);

/// <summary>
/// The exchange of lines with one process. After any failure the process is not spoken to again, so no late line can count.
/// </summary>
internal sealed class Conversation(Problem problem, ChildProcess child, TimeSpan? timeout) : IDisposable
{
    private const int SliceMilliseconds = 50;

    /// <summary>How long a program is given to do something that should take no time.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    /// <summary>A look at a program's whole process tree takes a millisecond, which quick evaluations are spared.</summary>
    private static readonly TimeSpan FirstLook = TimeSpan.FromMilliseconds(400);

    private long _answers;
    private bool _isReading;
    private bool _isObservable = true;
    private bool _isInputClosed;

    public LastWords LastWords => child.Errors;

    /// <summary>Whether the process can take another point.</summary>
    public bool IsOpen => !_isInputClosed && child.ExitCode is null;

    /// <exception cref="MoeaException">The program gives more than one answer to a point.</exception>
    public Reply Ask(double[] point, CancellationToken cancellation)
    {
        // What a new process prints first always counts as its answer, whether it comes before the point or after.
        if (_answers > 0)
        {
            child.Pump(0);
            RefuseSurplus();
            child.Errors.Clear();
        }

        child.Send(Protocol.Request(problem, point));
        var reply = AwaitReply(cancellation);
        if (reply.Values is not null)
        {
            _answers++;
            Settle(cancellation);
        }

        return reply;
    }

    /// <summary>Closes the input, and gives the program a moment to save its files and return its licence.</summary>
    public void SayGoodbye()
    {
        child.CloseInput();
        for (var clock = Stopwatch.StartNew(); child.ExitCode is null && clock.Elapsed < Grace;)
        {
            child.Pump(SliceMilliseconds);
            while (NextLine() is not null)
            {
                // Nobody reads a program's closing remarks.
            }
        }
    }

    public void Dispose() => child.Dispose();

    private Reply AwaitReply(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var nextLook = FirstLook;
        var stuckLooks = 0;
        while (true)
        {
            // The time is read before the pipes, so that an answer that came while we were suspended still counts.
            var elapsed = clock.Elapsed;
            var moved = child.Pump(elapsed >= timeout ? 0 : SliceMilliseconds);
            cancellation.ThrowIfCancellationRequested();
            if (NextLine() is { } line)
            {
                return new Reply(Protocol.ReadReply(problem, line, out var complaint), complaint, WasHeldBack: _isInputClosed);
            }

            if (child.ExitCode is { } code)
            {
                return Ended(code, cancellation);
            }

            if (elapsed >= timeout)
            {
                var hint = _answers == 0 ? " Check that it flushes its output after each answer, or raise 'timeout'." : "";
                return new Reply(null, $"The program timed out after {Durations.Format(timeout.Value)}.{hint}");
            }

            if (!moved && !_isInputClosed && elapsed >= nextLook)
            {
                // A program that waits for us while we wait for it will never go on. Ending its input makes it flush.
                stuckLooks = child.Observe(inFull: true) == Activity.Stuck ? stuckLooks + 1 : 0;
                nextLook = elapsed + TimeSpan.FromSeconds(Math.Min(elapsed.TotalSeconds / 10, 5));
                if (stuckLooks == 2)
                {
                    child.CloseInput();
                    _isInputClosed = true;
                }
            }
        }
    }

    private Reply Ended(int code, CancellationToken cancellation)
    {
        const int Hangup = -1, Interrupt = -2, Terminate = -15;
        if (code is Hangup or Interrupt or Terminate)
        {
            // A service manager signals all our processes at once. If we are being stopped too, this is no failure.
            cancellation.WaitHandle.WaitOne(Grace);
            cancellation.ThrowIfCancellationRequested();
        }

        var reason = _isInputClosed ? "The program read the point and waited for the next without writing an answer."
            : code < 0 ? string.Create(CultureInfo.InvariantCulture, $"The program was ended by signal {-code} before it answered.")
            : string.Create(CultureInfo.InvariantCulture, $"The program ended with exit code {code} before it answered.");
        return new Reply(null, reason, MayBeUnread: !_isReading && !_isInputClosed && _answers > 0 && (code == 0 || _answers == 1));
    }

    /// <summary>
    /// Waits until the program wants its next point or has ended. All that it had to say about the last point is then in the pipe,
    /// and none of it can be taken for the next answer.
    /// </summary>
    private void Settle(CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var activity = Activity.Unknown;
        while (_isObservable && IsOpen && !cancellation.IsCancellationRequested && clock.Elapsed < Grace
            && (activity = child.Observe(inFull: false)) == Activity.Busy)
        {
            child.Pump(clock.ElapsedMilliseconds < 20 ? 1 : 10);
            RefuseSurplus();
        }

        // A program that waits in a way that we cannot see is not waited for again.
        _isObservable &= activity != Activity.Busy || _isReading;
        _isReading = activity == Activity.Reading;
        child.Pump(0);
        RefuseSurplus();
    }

    private void RefuseSurplus()
    {
        while (NextLine() is { } line)
        {
            if (Protocol.ReadReply(problem, line, out _) is not null)
            {
                throw new MoeaException(child.Errors.After(
                    $"The program wrote a second answer, {Quoting.Quote(line)}, to one point, so it is unclear which one counts. "
                    + "Write one line for each point, and anything else to standard error or after a #."));
            }

            Remember(line);
        }
    }

    private string? NextLine()
    {
        while (child.Output.Take() is { } line)
        {
            if (!Protocol.IsComment(line))
            {
                return line;
            }

            Remember(line);
        }

        return null;
    }

    private void Remember(string line) => child.Errors.Append(Encoding.UTF8.GetBytes(line.Length > 0 ? line + "\n" : ""));
}
