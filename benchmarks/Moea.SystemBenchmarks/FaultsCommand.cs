using System.CommandLine;
using System.Diagnostics;

namespace Moea.SystemBenchmarks;

/// <summary>
/// A seeded loop of faults on a cluster with default settings. It fails unless both its runs end in the undisturbed bytes.
/// </summary>
internal static class FaultsCommand
{
    private static readonly TimeSpan Outage = TimeSpan.FromSeconds(30);

    private enum Fault
    {
        KillOneOfTwo,
        KillAllAndStartOne,
        DrainOne,
        StopPostgresFor30Seconds,
        FreezeOneUntilDeclaredDead,
    }

    public static Command Create()
    {
        var seed = new Option<int>("--seed")
        {
            DefaultValueFactory = _ => 1,
            Description = "Chooses the order, the victims and the moments.",
        };
        var rounds = new Option<int>("--rounds") { DefaultValueFactory = _ => 3, Description = "How often each fault strikes." };
        var command = new Command("faults", "Kill, drain and freeze silos and stop PostgreSQL, and time each recovery.")
        {
            seed, rounds,
        };
        command.SetAction(async (parsed, _) =>
        {
            var random = new Random(parsed.GetValue(seed));
            var faults = Enumerable.Repeat(Enum.GetValues<Fault>(), parsed.GetValue(rounds)).SelectMany(round => round).ToArray();
            random.Shuffle(faults);
            using var postgres = new Postgres();
            await using var cluster = new TestCluster(postgres);
            var silos = await cluster.StartSilosAsync(2);
            var runs = await TwoRuns.StartAsync(cluster);
            var recoveries = new List<(Fault Fault, double Seconds)>();
            foreach (var fault in faults)
            {
                await runs.MovesAsync(silos);
                await Task.Delay(random.Next(1500), CancellationToken.None);
                random.Shuffle(silos);
                var (left, seconds) = await StrikeAsync(fault, silos, postgres, cluster, runs);
                await Console.Error.WriteLineAsync($"{fault}: {seconds:F1} s");
                recoveries.Add((fault, seconds));
                runs.AllowMore(random.Next(10));
                silos = [.. left, .. await cluster.StartSilosAsync(2 - left.Length)];
            }

            await runs.AssertUnharmedAsync();
            Measure.Header("Fault", "Times", "Median until the next checkpoint, s", "Worst, s");
            var kinds = recoveries.GroupBy(recovery => recovery.Fault, recovery => recovery.Seconds);
            foreach (var kind in kinds.OrderBy(kind => kind.Key))
            {
                Measure.Row($"{kind.Key}", $"{kind.Count()}", $"{Measure.Median(kind):F1}", $"{kind.Max():F1}");
            }

            Console.WriteLine("\nBoth runs have the bytes of undisturbed ones.");
        });
        return command;
    }

    /// <returns>The silos left, and the time from the fault, or from the database's return, until the run has moved.</returns>
    private static async Task<(TestSilo[] Left, double Seconds)> StrikeAsync(
        Fault fault, TestSilo[] silos, Postgres postgres, TestCluster cluster, TwoRuns runs)
    {
        var victim = silos[0].Process;
        var left = silos[1..];
        var clock = Stopwatch.StartNew();
        switch (fault)
        {
            case Fault.KillAllAndStartOne:
                Array.ForEach(silos, silo => silo.Process.Send(Signal.Kill));
                left = [await cluster.StartSiloAsync()];
                break;
            case Fault.StopPostgresFor30Seconds:
                postgres.Stop();
                await Task.Delay(Outage);
                postgres.Start();
                clock.Restart();
                left = silos;
                break;
            default:
                victim.Send(fault == Fault.KillOneOfTwo ? Signal.Kill : fault == Fault.DrainOne ? Signal.Terminate : Signal.Stop);
                break;
        }

        await runs.MovesAsync(left);
        var seconds = clock.Elapsed.TotalSeconds;
        if (fault == Fault.FreezeOneUntilDeclaredDead)
        {
            victim.Send(Signal.Continue);
            await victim.ExitAsync();
        }

        return (left, seconds);
    }
}
