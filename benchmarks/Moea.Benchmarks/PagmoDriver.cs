using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Moea.Engine;

namespace Moea.Benchmarks;

/// <summary>The C++ program in pagmo/driver.cpp, built in a temporary folder.</summary>
internal sealed class PagmoDriver : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("moea-pagmo-");

    private string Program => Path.Combine(_folder.FullName, "driver");

    /// <exception cref="MoeaException">The compiler or pagmo is missing.</exception>
    public void Build()
    {
        var source = Path.Combine(AppContext.BaseDirectory, "pagmo", "driver.cpp");
        Run("g++", ["-std=c++17", "-O2", source, "-o", Program, "-lpagmo", "-lboost_serialization", "-ltbb"], []);
    }

    public (double Seconds, double[] Objectives) Nsga2(Workload work, int seed)
    {
        var numbers = Run(
            Program, ["nsga2", work.Name, work.Objectives, work.Variables, work.K, work.Population, work.Evaluations, seed], []);
        return (numbers[0], numbers[1..]);
    }

    public (double Seconds, double Volume) Hypervolume(double[] points, int objectives, double reference, int repeats)
    {
        var numbers = Run(Program, ["hypervolume", objectives, reference, repeats], points);
        return (numbers[0], numbers[1]);
    }

    public void Dispose() => _folder.Delete(recursive: true);

    private static double[] Run(string program, object[] arguments, double[] input)
    {
        const string Remedy = "On Debian, install g++ and libpagmo-dev.";
        var start = new ProcessStartInfo(program, arguments.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture)!))
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Write(string.Join('\n', input.Select(value => value.ToString(CultureInfo.InvariantCulture))));
            process.StandardInput.Close();
            var lines = process.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
            process.WaitForExit();
            return process.ExitCode == 0
                ? [.. lines.Select(line => double.Parse(line, CultureInfo.InvariantCulture))]
                : throw new MoeaException($"{program} ended with code {process.ExitCode}. {Remedy}");
        }
        catch (Win32Exception fault)
        {
            throw new MoeaException($"{program} did not start: {fault.Message} {Remedy}");
        }
    }
}
