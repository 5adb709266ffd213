using System.Diagnostics;
using Moea.Engine;

namespace Moea.Grains.Silos;

/// <summary>
/// The silo's computing threads. Long loops on the thread pool would starve Orleans' probes and get a healthy silo voted
/// dead. Runs take turns in short slices, so one with many islands cannot crowd out one with few.
/// </summary>
internal sealed class ComputePool : IDisposable
{
    private static readonly long SliceTicks = Stopwatch.Frequency / 500;

    private readonly object _gate = new();
    private readonly Dictionary<string, Queue<Job>> _jobsOfRun = [];
    private readonly Queue<string> _turns = new();
    private bool _disposed;

    public ComputePool(GrainSettings settings)
    {
        for (var i = 0; i < settings.Threads; i++)
        {
            new Thread(Work) { IsBackground = true, Name = "moea compute" }.UnsafeStart();
        }
    }

    /// <summary>Calls <paramref name="step"/> until it returns false.</summary>
    public Task RepeatAsync(string run, Func<bool> step, CancellationToken cancellation)
    {
        var job = new Job(run, step, cancellation);
        Enqueue(job);
        return job.Task;
    }

    public async Task<T> RunAsync<T>(string run, Func<T> work, CancellationToken cancellation)
    {
        T result = default!;
        await RepeatAsync(
            run,
            () =>
            {
                result = work();
                return false;
            },
            cancellation);
        return result;
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _disposed = true;
            Monitor.PulseAll(_gate);
        }
    }

    private void Enqueue(Job job)
    {
        lock (_gate)
        {
            if (!_jobsOfRun.TryGetValue(job.Run, out var jobs))
            {
                _jobsOfRun[job.Run] = jobs = new Queue<Job>();
                _turns.Enqueue(job.Run);
            }

            jobs.Enqueue(job);
            Monitor.Pulse(_gate);
        }
    }

    private Job? Take()
    {
        lock (_gate)
        {
            while (_turns.Count == 0 && !_disposed)
            {
                Monitor.Wait(_gate);
            }

            if (_disposed)
            {
                return null;
            }

            var run = _turns.Dequeue();
            var jobs = _jobsOfRun[run];
            if (jobs.Count > 1)
            {
                _turns.Enqueue(run);
            }
            else
            {
                _jobsOfRun.Remove(run);
            }

            return jobs.Dequeue();
        }
    }

    private void Work()
    {
        while (Take() is { } job)
        {
            if (job.RunSlice())
            {
                Enqueue(job);
            }
        }
    }

    private sealed class Job(string run, Func<bool> step, CancellationToken cancellation) : TaskCompletionSource
    {
        public string Run => run;

        /// <returns>Whether there is more to do.</returns>
        public bool RunSlice()
        {
            var end = Stopwatch.GetTimestamp() + SliceTicks;
            try
            {
                while (!cancellation.IsCancellationRequested)
                {
                    if (!step())
                    {
                        SetResult();
                        return false;
                    }

                    if (Stopwatch.GetTimestamp() >= end)
                    {
                        return true;
                    }
                }

                SetCanceled(cancellation);
            }
            catch (Exception fault)
            {
                // The computation is a pure function, so another try would only fail again.
                SetException(fault switch
                {
                    MoeaException => fault,
                    OutOfMemoryException => new MoeaException("The run is out of memory. Free some, or start one with smaller sizes."),
                    _ => new MoeaException($"An internal error stopped the run. Please report it, with this text: {fault}"),
                });
            }

            return false;
        }
    }
}
