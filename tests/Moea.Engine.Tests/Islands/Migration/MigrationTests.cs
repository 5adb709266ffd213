using Moea.Engine.Benchmarks;
using Moea.Engine.Core;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Islands;
using Moea.Engine.Islands.Migration;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;

namespace Moea.Engine.Tests.Islands.Migration;

public class MigrationTests
{
    private static readonly RunOptions Small = new()
    {
        Algorithms = ["nsga2"],
        Islands = 3,
        Population = 8,
        MigrationInterval = 2,
        Evaluations = 3 * 16 * 8,
        Archive = 10,
        Seed = 2,
    };

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void A_migration_carries_the_emigrants_that_were_chosen_a_lag_earlier(int lag)
    {
        var run = new LocalRun(Plan(Small with { MigrationLag = lag }));
        var chosen = new List<double[]>();
        run.Run(threads: 1, () =>
        {
            var restored = new Island(run.Plan, 1);
            restored.Load(new StateReader(StateWriter.Encode(run.Islands[1].Save)));
            var report = restored.Report(run.Epoch);
            chosen.Add(Migrants.Emigrants(run.Plan, 1, run.Epoch, report.Front).AllVariables.ToArray());
            Assert.NotEmpty(chosen[^1]);
            Assert.Equal(chosen.Count > lag ? chosen[^(lag + 1)] : [], report.Emigrants.AllVariables.ToArray());
        });

        Assert.Equal(8, chosen.Count);
    }

    [Fact]
    public void A_run_of_two_epochs_migrates_on_default_settings()
    {
        var options = new RunOptions { Algorithms = ["age-moea-ii"], Evaluations = 1_000, Seed = 1 };
        var run = new LocalRun(Plan(options)).Run(threads: 1);

        Assert.Equal(2, run.Epoch);
        Assert.All(run.Islands, island => Assert.True(island.Progress.Immigrants > 0));
    }

    [Fact]
    public void A_specification_of_the_first_release_has_no_lag_and_is_written_as_it_was()
    {
        var options = Small with { Evaluations = 100_000 };
        var (first, today) = (RunFile.Write(Plan(options with { Rules = Rules.First })), RunFile.Write(Plan(options)));

        Assert.DoesNotContain("migrationLag", first);
        Assert.Equal((0, 1), (RunFile.ReadPlan(first, "").MigrationLag, RunFile.ReadPlan(today, "").MigrationLag));
        Assert.Contains("from 0 to 8", Assert.Throws<InvalidInputException>(() => Plan(Small with { MigrationLag = 9 })).Message);
    }

    [Fact]
    public void The_tree_passes_on_an_archive_for_each_node_with_the_best_point_of_each_objective()
    {
        var run = new LocalRun(Plan(Small with { Islands = 1100, Evaluations = 1100 * 8 })).Run(threads: 1);
        var reports = run.Islands.Select(island => island.Report(run.Epoch)).ToList();

        var gathered = ReportTree.Gather(run.Plan, reports);

        Assert.InRange(gathered.Sum(report => report.Front.Count), 2, 2 * run.Plan.Archive);
        Assert.Equal(reports.Select(report => report.Progress), gathered.Select(report => report.Progress));
        Assert.Equal((Least(reports, 0), Least(reports, 1)), (Least(gathered, 0), Least(gathered, 1)));
        Assert.Equal(reports, ReportTree.Gather(Plan(Small with { Islands = 1100, Rules = Rules.First }), reports));

        static double Least(IEnumerable<IslandReport> all, int objective) => all
            .SelectMany(report => Enumerable.Range(0, report.Front.Count).Select(row => report.Front.Objectives(row)[objective]))
            .Min();
    }

    [Fact]
    public void A_long_run_of_short_epochs_skips_merges_and_its_result_still_has_the_last_fronts()
    {
        var plan = Plan(Small with { Islands = 2, MigrationInterval = 1, Archive = 4, Evaluations = 16 * 2500 });
        var (run, skipped) = (new LocalRun(plan), 0);
        run.Run(threads: 1, () =>
        {
            if (ArchivePreview.MaySkip(plan, run.Evaluations))
            {
                // What a merge would give, by a copy that is given the fronts directly.
                var copy = new RunArchive(plan);
                copy.Load(new StateReader(StateWriter.Encode(run.Archive.Save)));
                Assert.Equal(run.Archive.Members.AllObjectives, copy.Members.AllObjectives);
                copy.Merge(run.Islands.Select(island => (island.Index, island.Report(run.Epoch).Front)));
                Assert.Equal(copy.Members.AllObjectives, run.Archive.Members.AllObjectives);
                Assert.Equal(copy.Origins, run.Archive.Origins);
                skipped++;
            }
        });

        Assert.InRange(skipped, 260, 290);
        Assert.Equal(StateWriter.Encode(new LocalRun(plan).Run(threads: 1).Archive.Save), StateWriter.Encode(run.Archive.Save));
    }

    private static RunPlan Plan(RunOptions options) => RunPlan.Create(BenchmarkCatalog.Create(new BenchmarkChoice("zdt1")), options);
}
