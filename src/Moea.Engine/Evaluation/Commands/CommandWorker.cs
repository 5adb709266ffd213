using System.Runtime.CompilerServices;
using Moea.Engine.Evaluation.Workers;

namespace Moea.Engine.Evaluation.Commands;

/// <summary>Keeps one copy of a program running, starting it again after a failure or when it has left by itself.</summary>
/// <param name="problem">The problem that it evaluates.</param>
/// <param name="model">Its time-out and retries.</param>
/// <param name="startChild">Starts a copy.</param>
/// <param name="hasAnswered">Whether any worker's copy has ever answered by itself.</param>
internal sealed class CommandWorker(Problem problem, CommandModel model, Func<ChildProcess> startChild, StrongBox<bool> hasAnswered)
    : IWorker
{
    private Conversation? _waiting;

    public Outcome Evaluate(double[] point, CancellationToken cancellation)
    {
        for (var failures = 0; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            var conversation = _waiting ?? new Conversation(problem, startChild(), model.Timeout);
            _waiting = null;
            try
            {
                var reply = conversation.Ask(point, cancellation);
                if (reply.Values is not null)
                {
                    var outcome = Accept(reply, conversation.LastWords);
                    _waiting = conversation.IsOpen ? conversation : null;
                    return outcome;
                }

                if (!reply.MayBeUnread && ++failures > model.Retries)
                {
                    return Outcome.Failed(conversation.LastWords.After(reply.Failure));
                }
            }
            finally
            {
                if (_waiting is null)
                {
                    conversation.Dispose();
                }
            }
        }
    }

    public void Dispose()
    {
        _waiting?.SayGoodbye();
        _waiting?.Dispose();
    }

    private Outcome Accept(Reply reply, LastWords lastWords)
    {
        if (reply.WasHeldBack && !hasAnswered.Value)
        {
            throw new MoeaException(lastWords.After(
                "The program does not flush its output: its answer came only once its input was closed. Read one line at a time, "
                + "end each answer with a newline, and flush: print(..., flush=True) in Python, fflush(stdout) in C."));
        }

        hasAnswered.Value = true;
        var outcome = Answers.Judge(problem, reply.Values!);
        return outcome.Failure is null ? outcome : Outcome.Failed(lastWords.After(outcome.Failure));
    }
}
