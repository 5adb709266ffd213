using System.CommandLine;
using Moea.Engine;

namespace Moea.Cli.Flags;

/// <summary>The flags that shape the search, apart from its algorithms and its seed.</summary>
internal sealed class SearchFlags(Command command)
{
    private readonly Option<int?> _islands =
        Flag.Whole<int>("--islands", "N", "The number of islands. Default: 4; 1 where auto uses its surrogate.").AddTo(command);

    private readonly Option<int?> _population =
        Flag.Whole<int>("--population", "N", "The population of each island. Default: chosen from the budget and the objectives.")
            .AddTo(command);

    private readonly Option<long?> _evaluations =
        Flag.Whole<long>("--evaluations", "N", "The budget of all islands together, never exceeded. Default: 100000.").AddTo(command);

    private readonly Option<TimeSpan?> _maxTime =
        Flag.Duration("--max-time", "End after this long, such as 90s or 8h.").AddTo(command);

    private readonly Option<long?> _stopAfterStall =
        Flag.Whole<long>("--stop-after-stall", "N", "End once the front has not improved for N evaluations.").AddTo(command);

    private readonly Option<Topology?> _topology =
        Flag.Choice<Topology>("--topology", "Who sends migrants to whom. Default: ring.").AddTo(command);

    private readonly Option<int?> _migrationInterval =
        Flag.Whole<int>(
            "--migration-interval", "GENERATIONS", "The generations between migrations. Default: 10; up to 100 in a long, cheap run.")
            .AddTo(command);

    private readonly Option<int?> _migrants =
        Flag.Whole<int>("--migrants", "N", "The solutions that an island sends to each neighbour. Default: 5 to 16.").AddTo(command);

    private readonly Option<int?> _migrationLag =
        Flag.Whole<int>("--migration-lag", "N", "How many epochs migrants take to arrive. Default: 1, or 0 in a short run.")
            .AddTo(command);

    private readonly Option<int?> _archive =
        Flag.Whole<int>("--archive", "N", "The most solutions in the result. Default: 100.").AddTo(command);

    private readonly Option<Scaling?> _scaling =
        Flag.Choice<Scaling>("--scaling", "auto evens out the objectives' units; none keeps them, as some papers do. Default: auto.")
            .AddTo(command);

    private readonly Option<int?> _inFlight =
        Flag.Whole<int>(
            "--in-flight", "N", "The most points of a slow model that are out at once. Under auto: an eighth of the budget, 4 to 256.")
            .AddTo(command);

    private readonly Option<ResultOrder?> _order =
        Flag.Choice<ResultOrder>("--order", "arrival keeps workers busy, but the seed no longer fixes the result. Default: fixed.")
            .AddTo(command);

    public RunOptions Apply(ParseResult parsed, RunOptions options) => options with
    {
        Islands = parsed.GetValue(_islands) ?? options.Islands,
        Population = parsed.GetValue(_population) ?? options.Population,
        Evaluations = parsed.GetValue(_evaluations) ?? options.Evaluations,
        MaxTime = parsed.GetValue(_maxTime) ?? options.MaxTime,
        StopAfterStall = parsed.GetValue(_stopAfterStall) ?? options.StopAfterStall,
        Topology = parsed.GetValue(_topology) ?? options.Topology,
        MigrationInterval = parsed.GetValue(_migrationInterval) ?? options.MigrationInterval,
        Migrants = parsed.GetValue(_migrants) ?? options.Migrants,
        MigrationLag = parsed.GetValue(_migrationLag) ?? options.MigrationLag,
        Archive = parsed.GetValue(_archive) ?? options.Archive,
        Scaling = parsed.GetValue(_scaling) ?? options.Scaling,
        InFlight = parsed.GetValue(_inFlight) ?? options.InFlight,
        InitialInFlight = parsed.GetValue(_inFlight) is null ? options.InitialInFlight : null,
        Order = parsed.GetValue(_order) ?? options.Order,
    };
}
