using System.Globalization;
using Moea.Storage.Runs;

namespace Moea.Cli.Tests.Harness;

/// <summary>
/// A run file with a Python simulator that logs each point it is given, and that holds still once <see cref="HoldAfter"/>
/// points are logged. A test can so stop a run in the middle however fast the machine is.
/// </summary>
internal sealed class Simulator
{
    public const string RunFile = "simulated.json";

    /// <summary>A surrogate that is small enough to be quick, and that hands over half way.</summary>
    private const string Options = """
        "algorithm": { "name": "age-moea-gp", "surrogatePoints": 180, "trainingPoints": 30 }, "islands": 1,
        "evaluations": 400, "population": 8, "migrationInterval": 3
        """;

    private const string Program = """
        import os, random, sys, time

        log, gate, delay = sys.argv[1] + "/points.log", sys.argv[1] + "/gate", float(sys.argv[2])

        def held():
            try:
                with open(gate) as limit, open(log) as points:
                    return sum(1 for _ in points) > int(limit.read())
            except (OSError, ValueError):
                return False

        for line in sys.stdin:
            with open(log, "a") as points:
                points.write(line)
            while held():
                time.sleep(0.05)
            time.sleep(delay or random.random() / 1000)
            x, y, n = map(float, line.split())
            print(repr(x + y * y + n / 10), repr(1 - x ** 0.5 + y * y), flush=True)
        """;

    private readonly Sandbox _box;

    /// <param name="box">Where the files go.</param>
    /// <param name="workers">The copies on each silo.</param>
    /// <param name="options">More members of the run file.</param>
    /// <param name="seconds">The time of one evaluation; 0 for a short random one.</param>
    public Simulator(Sandbox box, int workers, string options = Options, double seconds = 0)
    {
        _box = box;
        box.Write("model.py", Program);
        box.Write(RunFile, string.Create(CultureInfo.InvariantCulture, $$"""
            {
              "problem": {
                "variables": [
                  { "name": "x", "min": 0, "max": 1 }, { "name": "y", "min": -1, "max": 1 },
                  { "name": "n", "type": "integer", "min": 0, "max": 9 }
                ],
                "objectives": [{ "name": "cost" }, { "name": "risk" }],
                "evaluator": { "command": ["{{Python}}", "-S", "model.py", "{{box.Folder}}", "{{seconds}}"], "workers": {{workers}} }
              },
              "seed": 11, {{options}}
            }
            """));
    }

    /// <summary>Every point that a copy has begun, in order.</summary>
    public string[] Points => File.Exists(_box.PathOf("points.log")) ? File.ReadAllLines(_box.PathOf("points.log")) : [];

    public int Repeats => Points.Length - Points.Distinct().Count();

    // The system's own interpreter starts far sooner than a version manager's wrapper.
    public static string Python => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    public void HoldAfter(int points) =>
        File.Move(_box.PathOf(_box.Write("gate.new", $"{points}")), _box.PathOf("gate"), overwrite: true);

    public void Release() => File.Delete(_box.PathOf("gate"));

    /// <summary>Waits until a copy is held, and the run's record shows that it has been evaluating.</summary>
    public Task<RunRecord> HeldAsync(StoreProbe probe, string id) => probe.UntilAsync(
        id,
        run => Points.Length > int.Parse(_box.Read("gate"), CultureInfo.InvariantCulture) && run.Evaluations > 0,
        "the simulator holds");

    /// <summary>The result of an unbroken run. Its points do not stay in the log.</summary>
    public string Unbroken()
    {
        var csv = StoreProbe.Unbroken(_box.PathOf(RunFile));
        File.Delete(_box.PathOf("points.log"));
        return csv;
    }
}
