using System.Collections.Concurrent;
using Moea.Engine;
using Moea.Engine.Evaluators;
using Moea.Engine.Formats.RunFiles;
using Moea.Engine.Formats.Tables;
using Moea.Engine.Islands.Runs;
using Moea.Engine.Problems;
using Moea.Grains.Contracts;
using Moea.Storage.Databases;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests.External;

public sealed class AskAndTellTests : IAsyncLifetime
{
    private const string Small = """ "algorithm": "nsga2", "islands": 1, "population": 4, "evaluations": 12 """;

    private readonly string _folder = Directory.CreateTempSubdirectory("moea-test-").FullName;

    public AskAndTellTests() => Lab = new Laboratory(new SqliteDatabase(_folder));

    private Laboratory Lab { get; }

    /// <summary>Workers that share nothing but the database spend the budget, and no point reaches two of them.</summary>
    internal static async Task WorkTogetherAsync(Laboratory lab)
    {
        await lab.CreateAsync(""" "algorithm": "nsga2", "population": 8, "islands": 1, "evaluations": 40, "order": "arrival" """);
        var handedOut = new ConcurrentBag<long>();
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => Wait.UntilAsync(
            async () =>
            {
                var asked = await lab.Runs.AskAsync(Laboratory.Id, 2);
                asked.Points.ToList().ForEach(point => handedOut.Add(point.Serial));
                return (asked.Points.Count > 0 ? (await lab.TellAsync(asked.Points)).Run : asked.Run).Phase == RunPhase.Completed;
            },
            "the run is completed"))));

        Assert.Equal(Enumerable.Range(1, 40).Select(number => (long)number), handedOut.Order());
        Assert.Equal((40, 40), ((await lab.HistoryAsync()).Count, (await lab.Store.GetAsync(Laboratory.Id)).Evaluations));
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await Lab.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }

    [Theory]
    [InlineData(""" "evaluations": 24 """, "real")]
    [InlineData(""" "algorithm": "moead-de", "islands": 3, "population": 6, "evaluations": 70, "migrationInterval": 1 """, "real")]
    [InlineData(""" "algorithm": "portfolio", "islands": 2, "population": 6, "evaluations": 60, "inFlight": 4 """, "real")]
    [InlineData(
        """ "algorithm": "nsga2", "islands": 2, "population": 4, "evaluations": 60, "inFlight": 12, "migrationInterval": 1 """,
        "real")]
    [InlineData(""" "algorithm": "nsga2", "islands": 2, "population": 4, "evaluations": 80 """, "integer")]
    public async Task Any_order_of_telling_gives_the_bytes_of_a_run_in_one_process(string options, string type)
    {
        await Lab.CreateAsync(options, type: type);
        var (random, waiting) = (new Random(1), new List<EvaluationRequest>());
        while ((await Lab.Store.GetAsync(Laboratory.Id)).Phase == RunPhase.Running)
        {
            waiting.AddRange(await Lab.AskAsync(random.Next(1, 9)));
            var told = waiting.OrderBy(_ => random.Next()).Take(random.Next(1, 7)).ToList();
            await Lab.TellAsync(told);
            waiting.RemoveAll(told.Contains);
        }

        var model = new MeasuredModel();
        var problem = Lab.Plan.Problem;
        var local = new Problem(problem.Variables, problem.Objectives, problem.Constraints, model);
        var stored = RunFile.Parse(RunFile.Write(Lab.Plan), "stored", null);
        var unbroken = new LocalRun(RunPlan.Create(local, stored.Options)).Run(threads: 1);
        foreach (var set in new[] { ResultSet.Archive, ResultSet.Islands })
        {
            using var csv = new MemoryStream();
            ResultFile.WriteCsv(csv, problem, unbroken.Result(set));
            Assert.Equal(System.Text.Encoding.UTF8.GetString(csv.ToArray()), await Lab.ResultAsync(set));
        }

        var run = await Lab.Store.GetAsync(Laboratory.Id);
        Assert.Equal((unbroken.TerminationReason, unbroken.Evaluations), (run.TerminationReason, run.Evaluations));
        Assert.Equal(unbroken.Log.Records.Count(), (await Lab.HistoryAsync()).Count);
    }

    [Fact]
    public Task Concurrent_workers_never_get_the_same_point() => WorkTogetherAsync(Lab);

    [Fact]
    public async Task A_point_stays_out_for_weeks_and_after_its_time_out_the_first_answer_counts()
    {
        await Lab.CreateAsync(Small, """ "timeout": "30d" """);
        var first = await Lab.AskAsync();
        Lab.Now += TimeSpan.FromDays(29);
        Assert.Contains("waits for the values of 4 points", (await Lab.Runs.AskAsync(Laboratory.Id, 1)).Shortfall);
        await Lab.TellAsync(first[1..]);

        Lab.Now += TimeSpan.FromDays(1);
        Assert.Equal(first[0].Point, Assert.Single(await Lab.AskAsync()).Point);
        Assert.Empty(await Lab.AskAsync());
        Assert.Equal(1, (await Lab.TellAsync(first)).Taken);
        Assert.Equal(TimeSpan.FromDays(29).TotalSeconds, (await Lab.HistoryAsync())[1].Seconds);
    }

    [Theory]
    [InlineData("3,1,1", "line 3: Run 'lab' has not handed out an evaluation 3.")]
    [InlineData("99,1,1", "has not handed out an evaluation 99.")]
    [InlineData("1,0.5,7", "line 3: Evaluation 1 has already been told, with a = 0.5, b = 2,")]
    [InlineData("1,,", "Evaluation 1 has already been told")]
    [InlineData("2,1,3", "Evaluation 2 has already been told")]
    [InlineData("2.5,1,1", "'2.5' is no evaluation's number.")]
    [InlineData("1,0.5,heavy", "'heavy' in column 'b' is not a number.")]
    public async Task A_bad_row_refuses_the_whole_table(string row, string message)
    {
        await Lab.CreateAsync(Small);
        await Lab.AskAsync(2);
        await Lab.TellAsync("evaluation,a,b\n1,0.5,2");

        var refusal = await Assert.ThrowsAsync<InvalidInputException>(() => Lab.TellAsync("evaluation,a,b\n2,1,1\n" + row));

        Assert.Contains(message, refusal.Message);
        Assert.Single(await Lab.HistoryAsync());
        Assert.Equal(2, Assert.Single((await Lab.Runs.ListOutAsync(Laboratory.Id, 9)).Points).Serial);
    }

    [Theory]
    [InlineData("evaluation,a,b\n1,0.25,1500\n2,,\n3,nan,1\n1,0.25,1500")]
    [InlineData("Measurements\r\n\r\nB [kg];Evaluation;a;note\r\n1,5E3;1;0,25;fine\r\n#N/A;2;#N/A;\r\n;3;1;broke\r\n")]
    [InlineData("evaluation\ta\tb\n3\tNaN\tNaN\n2\tinf\t1\n1.0\t2.5D-1\t+1500.")]
    [InlineData("""
        [{ "evaluation": 1, "a": 0.25, "b": 1500 }, { "evaluation": 2, "failure": "NaN" },
         { "evaluation": 3, "a": NaN, "b": null }]
        """)]
    public async Task A_table_means_the_same_however_it_is_written_and_telling_it_again_is_harmless(string table)
    {
        await Lab.CreateAsync(Small);
        await Lab.AskAsync(3);

        Assert.Equal((3, 2), await Lab.TellAsync(table) is var told ? (told.Taken, told.Failed) : default);
        Assert.Equal(0, (await Lab.TellAsync(table)).Taken);
        Assert.Equal([[0.25, 1500], [], []], (await Lab.HistoryAsync()).Select(record => record.Outcome.Values));
    }

    [Theory]
    [InlineData("evaluation,a\n1,1", "There is no column 'b'.")]
    [InlineData("1,1,1", "There is no header.")]
    [InlineData("evaluation,x,a,b\n1,9,1,1", "but this row has '9'.")]
    [InlineData("""{ "evaluation": 1, "a": 1, "bb": 1 }""", "Evaluation 1 has no 'b' that is a number.")]
    public async Task A_table_that_may_mean_something_else_is_refused(string table, string message)
    {
        await Lab.CreateAsync(Small);
        await Lab.AskAsync();
        Assert.Contains(message, (await Assert.ThrowsAsync<InvalidInputException>(() => Lab.TellAsync(table))).Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData(""", "inFlight": 6""")]
    public async Task A_budget_can_be_raised_with_points_out_and_after_the_end(string window)
    {
        await Lab.CreateAsync(Small.Replace("nsga2", "avsd-moead") + window);
        await Lab.TellAsync(await Lab.AskAsync());
        var waiting = await Lab.AskAsync();
        await Lab.Runs.ResumeAsync(Laboratory.Id, new Resumption(20, null));
        await Lab.TellAsync(waiting);
        Assert.Equal((RunPhase.Completed, 20), await Lab.FinishAsync() is var run ? (run.Phase, run.Evaluations) : default);

        await Lab.Runs.ResumeAsync(Laboratory.Id, new Resumption(25, null));
        Assert.Equal(RunPhase.Completed, (await Lab.FinishAsync()).Phase);
        Assert.Equal(25, (await Lab.HistoryAsync()).Count);
    }

    [Fact]
    public async Task Failures_in_a_row_pause_the_run_whose_clock_then_stands_and_late_values_still_count()
    {
        await Lab.CreateAsync(Small + """, "maxTime": "1h" """, """ "giveUpAfter": 2 """);
        await Lab.AskAsync(2);
        Assert.Equal(RunPhase.Paused, (await Lab.TellAsync("evaluation,a,b\n1,,\n2,,")).Run.Phase);
        Lab.Now += TimeSpan.FromDays(1);
        Assert.Contains("paused, after 2 failures in a row", (await Lab.Runs.AskAsync(Laboratory.Id, 1)).Shortfall);

        await Lab.Runs.ResumeAsync(Laboratory.Id, new Resumption(null, null));
        Assert.Single(await Lab.AskAsync(1));
        Lab.Now += TimeSpan.FromHours(1);
        Assert.Empty(await Lab.AskAsync());
        Assert.Equal(TerminationReason.TimeLimit, (await Lab.TellAsync("evaluation,a,b\n3,7,8")).Run.TerminationReason);
        Assert.EndsWith(",7,8\n", await Lab.ResultAsync(ResultSet.Archive));
    }

    private sealed class MeasuredModel : CostlyModel, IEvaluator
    {
        public override IReadOnlyList<string> ListFiles() => [];

        public override IEvaluator Start(Problem problem, string folder, int workers) => this;

        public Task<Outcome> EvaluateAsync(double[] point, CancellationToken cancellation) =>
            Task.FromResult(Laboratory.Measure(point) is { } values ? new(values) : Outcome.Failed("None."));

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
