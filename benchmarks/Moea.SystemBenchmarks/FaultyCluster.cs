using System.Diagnostics;
using Moea.Storage.Runs;

namespace Moea.SystemBenchmarks;

internal enum Fault
{
    DrainOne,
    KillOne,
    KillAllAndStartOne,
    FreezeOne,
    CutSilosApart,
    CutOneFromDatabase,
    SlowLink,
    StopDatabaseFor10Seconds,
    LargeRunOnSlowLinks,
    StopDatabaseFor10Minutes,
}

/// <summary>Two silos and PostgreSQL on a <see cref="PrivateNetwork"/>, with <see cref="TwoRuns"/> going on.</summary>
internal sealed class FaultyCluster : IAsyncDisposable
{
    private readonly PrivateNetwork _network = new();
    private readonly Postgres _postgres = new() { Host = PrivateNetwork.Database };
    private readonly TestCluster _cluster;
    private TestSilo[] _silos = [];
    private TwoRuns _runs = null!;

    private FaultyCluster() => _cluster = new TestCluster(_postgres);

    public static async Task<FaultyCluster> StartAsync()
    {
        var cluster = new FaultyCluster();
        try
        {
            await cluster.ReplenishAsync();
            cluster._runs = await TwoRuns.StartAsync(cluster._cluster, evaluations: 1000);
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <returns>The seconds from the fault, or from the database's return, until the cheap run's next checkpoint.</returns>
    public async Task<double> StrikeAsync(Fault fault, Random random)
    {
        await ReplenishAsync();
        await SpreadAsync();
        await Task.Delay(random.Next(1500));
        random.Shuffle(_silos);
        var (victim, other) = (_silos[0], _silos[1]);
        var clock = Stopwatch.StartNew();
        switch (fault)
        {
            case Fault.DrainOne or Fault.KillOne or Fault.FreezeOne:
                victim.Process.Send(fault == Fault.DrainOne ? Signal.Terminate : fault == Fault.KillOne ? Signal.Kill : Signal.Stop);
                await _runs.MovesAsync(other);
                clock.Stop();
                if (fault == Fault.FreezeOne)
                {
                    victim.Process.Send(Signal.Continue);
                }

                await RemoveAsync(victim);
                break;
            case Fault.KillAllAndStartOne:
                Array.ForEach(_silos, silo => silo.Process.Send(Signal.Kill));
                _silos = [await StartSiloAsync()];
                await _runs.MovesAsync(_silos);
                break;
            case Fault.CutSilosApart:
                // Whichever votes first stays.
                PrivateNetwork.Cut(victim.Host, other.Host);
                var run = await _cluster.Probe.UntilAsync(TwoRuns.Cheap, IsOnOneSilo, "one silo goes on");
                clock.Stop();
                await RemoveAsync(run.Islands[0].Silo == victim.Name ? other : victim);
                PrivateNetwork.Heal(victim.Host);
                break;
            case Fault.CutOneFromDatabase:
                PrivateNetwork.Cut(victim.Host, PrivateNetwork.Database);
                await _runs.MovesAsync(other);
                clock.Stop();
                PrivateNetwork.Heal(victim.Host);
                break;
            case Fault.SlowLink:
                PrivateNetwork.Limit(victim.Host, "1mbit");
                await _runs.MovesAsync();
                clock.Stop();
                await Task.Delay(TimeSpan.FromSeconds(5));
                PrivateNetwork.Unlimit(victim.Host);
                break;
            case Fault.LargeRunOnSlowLinks:
                await RunLargeAsync();
                break;
            default:
                _postgres.Stop();
                await Task.Delay(TimeSpan.FromSeconds(fault == Fault.StopDatabaseFor10Seconds ? 10 : 600));
                _postgres.Start();
                clock.Restart();
                await _runs.MovesAsync();
                break;
        }

        clock.Stop();
        Assert.All(_silos, silo => Assert.False(silo.Process.HasExited, $"A healthy silo has ended: {silo.Process.Errors}"));
        await _runs.GoesFurtherAsync();
        return clock.Elapsed.TotalSeconds;
    }

    public Task AssertUnharmedAsync() => _runs.AssertUnharmedAsync();

    public async ValueTask DisposeAsync()
    {
        await _cluster.DisposeAsync();
        _postgres.Dispose();
    }

    private static bool IsOnOneSilo(RunRecord run) => run.Islands.DistinctBy(island => island.Silo).Count() == 1;

    /// <summary>A run leaves a silo that a fault has slowed, and remembers that for a while. A resumed one has forgotten it.</summary>
    private async Task SpreadAsync()
    {
        await _runs.MovesAsync();
        if (IsOnOneSilo(await _runs.MovesAsync()))
        {
            await _cluster.Client.PauseAsync(TwoRuns.Cheap);
            await _cluster.Client.ResumeAsync(TwoRuns.Cheap);
        }

        await _runs.MovesAsync(_silos);
    }

    /// <summary>Its checkpoint has over 150 MB, which on these links takes longer than a wait for a connection may.</summary>
    private async Task RunLargeAsync()
    {
        var file = _cluster.Box.PathOf(_cluster.Box.Write("large.json", """
            { "benchmark": { "name": "zdt1", "variables": 6000 }, "algorithm": "nsga2", "islands": 32, "population": 100,
              "migrationInterval": 1, "evaluations": 16000, "seed": 1 }
            """));
        Array.ForEach(_silos, silo => PrivateNetwork.Limit(silo.Host, "100mbit"));
        await _cluster.Client.SubmitFileAsync(file, "large");
        await _cluster.Client.WatchAsync("large").LastAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(15));
        Array.ForEach(_silos, silo => PrivateNetwork.Unlimit(silo.Host));
        Assert.Equal(StoreProbe.Unbroken(file), await _cluster.Box.OutputAsync("export large"));
    }

    private async Task ReplenishAsync() =>
        _silos = [.. _silos, .. await Task.WhenAll(Enumerable.Range(0, 2 - _silos.Length).Select(_ => StartSiloAsync()))];

    private async Task RemoveAsync(TestSilo silo)
    {
        await silo.Process.ExitAsync();
        _silos = [.. _silos.Where(other => other != silo)];
    }

    private async Task<TestSilo> StartSiloAsync()
    {
        var host = _network.AddHost();
        var process = _cluster.Box.StartProgram(
            "ip",
            [
                "netns", "exec", host, "dotnet", MoeaProcess.Assembly,
                .. $"silo --threads 1 --advertise {host} --http-port 0 --insecure --allow-code".Split(' '),
            ]);
        await process.SaysAsync("The silo is up");
        return new TestSilo(process, 11111, host);
    }
}
