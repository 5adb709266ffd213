using System.CommandLine;

namespace Moea.SystemBenchmarks;

/// <summary>How busy the workers of a slow simulator are kept.</summary>
internal static class WorkersCommand
{
    private const int Workers = 16;
    private const double Seconds = 0.05;

    public static Command Create()
    {
        var command = new Command("workers", "Throughput with a 50 ms evaluator and 16 workers, against the ideal.");
        command.SetAction(async (_, _) =>
        {
            Measure.Header("Flags", "Evaluations paid for", "Seconds", "Share of the ideal");
            foreach (var flags in new[] { "--islands 4", "--islands 1", "--islands 1 --algorithm moea-van", "--algorithm portfolio" })
            {
                using var box = new Sandbox();
                var simulator = new Simulator(box, Workers, "\"evaluations\": 9600", Seconds);
                var elapsed = (double)(await box.JsonAsync($"run {Simulator.RunFile} {flags}"))["elapsedSeconds"]!;
                var paid = simulator.Points.Length;
                Measure.Row($"`{flags}`", $"{paid:N0}", $"{elapsed:F1}", $"{paid * Seconds / Workers / elapsed:P0}");
            }
        });
        return command;
    }
}
