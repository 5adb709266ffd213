using Moea.Client;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests.Cluster;

public sealed class FailoverTests(Postgres postgres) : IClassFixture<Postgres>
{
    [FactWith(Needs.Linux | Needs.Python | Needs.Postgres)]
    public async Task The_runs_go_on_when_one_of_two_silos_is_killed()
    {
        await using var cluster = new TestCluster(postgres);
        var silos = await cluster.StartSilosAsync(2);
        var runs = await TwoRuns.StartAsync(cluster);
        await runs.MovesAsync(silos);
        var watching = cluster.Client.WatchAsync(TwoRuns.Costly).LastAsync();

        // The worse case: the silo that drives a run.
        var victim = silos.First(silo => silo.HasDriven(TwoRuns.Cheap));
        victim.Process.Send(Signal.Kill);

        Assert.True((await runs.MovesAsync(silos.Single(silo => silo != victim))).Recoveries > 0);
        await runs.AssertUnharmedAsync();
        Assert.Equal(RunState.Completed, (await watching).State);
    }

    [FactWith(Needs.Linux | Needs.Python | Needs.Postgres)]
    public async Task A_restarted_cluster_picks_up_its_runs_with_no_client()
    {
        await using var cluster = new TestCluster(postgres);
        var silos = await cluster.StartSilosAsync(2);
        var runs = await TwoRuns.StartAsync(cluster);

        Array.ForEach(silos, silo => silo.Process.Send(Signal.Kill));
        await Task.WhenAll(silos.Select(silo => silo.Process.ExitAsync()));

        await runs.MovesAsync(await cluster.StartSiloAsync(port: silos[0].Port));
        await runs.AssertUnharmedAsync();
    }

    [FactWith(Needs.Linux | Needs.Python | Needs.Postgres)]
    public async Task A_silo_that_joins_takes_islands_and_one_that_drains_gives_them_up()
    {
        await using var cluster = new TestCluster(postgres);
        var first = await cluster.StartSiloAsync();
        var runs = await TwoRuns.StartAsync(cluster);

        var second = await cluster.StartSiloAsync();
        Assert.Equal(2, (await runs.MovesAsync(first, second)).Islands.Count(island => island.Silo == second.Name));
        first.Process.Send(Signal.Terminate);

        Assert.Equal(0, (await first.Process.ExitAsync()).Code);
        await runs.MovesAsync(second);
        await runs.AssertUnharmedAsync();
    }

    [FactWith(Needs.Linux | Needs.Python | Needs.Postgres)]
    public async Task A_database_outage_only_pauses_the_runs()
    {
        await using var cluster = new TestCluster(postgres);
        var silos = await cluster.StartSilosAsync(2);
        var runs = await TwoRuns.StartAsync(cluster);

        postgres.Stop();
        try
        {
            await Wait.UntilAsync(
                () => silos.Any(silo => silo.Process.Errors.Contains(
                    $"Run {TwoRuns.Cheap} goes back to its checkpoint. The database", StringComparison.Ordinal)),
                "the outage is noticed");
            (await cluster.Box.RunAsync("list")).AssertError(1, "PostgreSQL is running");
        }
        finally
        {
            postgres.Start();
        }

        await runs.MovesAsync(silos);
        await runs.AssertUnharmedAsync();
        Assert.All(silos, silo => Assert.DoesNotContain(Postgres.Password, silo.Process.Errors));
    }

    [FactWith(Needs.Linux | Needs.Python | Needs.Postgres)]
    public async Task A_frozen_silo_that_wakes_after_its_death_is_fenced_off()
    {
        await using var cluster = new TestCluster(postgres);
        var silos = await cluster.StartSilosAsync(2);
        var runs = await TwoRuns.StartAsync(cluster);
        var sleeper = silos.First(silo => silo.HasDriven(TwoRuns.Cheap));
        var survivor = silos.Single(silo => silo != sleeper);

        // The first checkpoint that is seen may be one that the sleeper had already sent.
        sleeper.Process.Send(Signal.Stop);
        await runs.MovesAsync(survivor);
        var taken = await runs.MovesAsync(survivor);
        sleeper.Process.Send(Signal.Continue);

        var exit = await sleeper.Process.ExitAsync();
        Assert.Equal(1, exit.Code);
        Assert.Contains("start it again to rejoin", exit.Errors);
        var later = await runs.MovesAsync(survivor);
        Assert.Equal((RunPhase.Running, taken.Driver), (later.Phase, later.Driver));
        await runs.AssertUnharmedAsync();
    }
}
