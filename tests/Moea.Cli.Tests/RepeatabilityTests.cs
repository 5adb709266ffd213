using Moea.Engine.Algorithms;

namespace Moea.Cli.Tests;

public sealed class RepeatabilityTests : IDisposable
{
    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("DOTNET_PROCESSOR_COUNT", "1")]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableAVX2", "0")]
    [InlineData("LC_ALL", "de_DE.UTF-8")]
    public async Task The_embedded_silo_gives_the_in_process_bytes_on_any_machine(string variable, string value)
    {
        var algorithms = AlgorithmCatalog.All.Select(algorithm => $"\"{algorithm.Name}\"").ToList();
        var file = _box.Write("run.json", $$"""
            {
              "benchmark": { "name": "wfg9", "objectives": 4 }, "evaluations": 20000, "population": 37, "seed": 3,
              "algorithm": [{{string.Join(", ", algorithms)}}], "islands": {{algorithms.Count}}
            }
            """);
        _box.Environment[variable] = value;

        await _box.OutputAsync($"run {file} --out front.csv");

        Assert.Equal(StoreProbe.Unbroken(_box.PathOf(file)), _box.Read("front.csv"));
    }

    [FactWith(Needs.Python)]
    public async Task One_worker_or_four_give_the_same_bytes()
    {
        var alone = new Simulator(_box, workers: 1).Unbroken();
        _ = new Simulator(_box, workers: 4);

        await _box.OutputAsync($"run {Simulator.RunFile} --out front.csv");

        Assert.Equal(alone, _box.Read("front.csv"));
    }
}
