using System.Runtime.CompilerServices;
using Moea.Engine.Algorithms.Age;
using Moea.Engine.Algorithms.Variation;
using Moea.Engine.Core;
using Moea.Engine.Core.Numerics;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Algorithms.Mix;

/// <summary>
/// AGE-MOEA-II's survival with five kinds of <see cref="Step"/>, and a <see cref="DirectionGrid"/> and an <see cref="Elite"/>
/// beside the population. Every child is offered to all three.
/// </summary>
internal sealed class AgeMoeaMix : Algorithm
{
    public const string Name = "age-moea-mix";

    /// <summary>The part of its gain in the grid that a child is credited with if the population has dropped it.</summary>
    private const double DroppedCredit = 0.1;

    private readonly AlgorithmContext _context;
    private readonly AgeSurvival _survival;
    private readonly FrontFrame _frame;
    private readonly DirectionGrid _grid;
    private readonly Elite? _elite;
    private readonly GeneticVariation _genetic;
    private readonly DifferentialSteps _differential;
    private readonly GaussianSearch _gaussian;
    private readonly StepShares _shares;
    private readonly Proposals _proposals = new();
    private readonly SolutionSet _crossed;
    private readonly SolutionSet _all;
    private readonly double _survivalCredit;
    private (Step Step, int Source)[] _origins = [];

    public AgeMoeaMix(AlgorithmContext context)
    {
        var (objectives, size, values) = (context.Shape.Objectives, context.PopulationSize, context.Parameters);
        (_context, Population, _crossed, _all) = (context, new(context.Shape, 2 * size), new(context.Shape), new(context.Shape));
        _survival = new AgeSurvival(objectives, size, FitCurvature, new GreedySpread(new GeodesicMetric(objectives)), context.Random)
        {
            Pressure = (int)values[MixParameters.Pressure.Name],
        };
        _frame = new FrontFrame(objectives);
        _grid = new DirectionGrid(context.Shape, size, _frame);
        _elite = values[MixParameters.EliteSize.Name] is > 0 and var elite ? new Elite(context.Shape, (int)elite, size) : null;
        _survivalCredit = values[MixParameters.SurvivalCredit.Name];
        _genetic = new GeneticVariation(context);
        _differential = new DifferentialSteps(context, Population, _survival, _frame, _grid, _elite);
        _gaussian = new GaussianSearch(context, Population, _frame, (int)values[MixParameters.FullCovarianceLimit.Name]);
        _shares = new StepShares(
            values[MixParameters.CovarianceShare.Name],
            values[MixParameters.NeighborShare.Name],
            leastShare: objectives < MixParameters.ManyObjectives ? 0.05 : 0.02,
            size);
    }

    public static AlgorithmDefinition Definition { get; } = new(
        Name,
        "AGE-MOEA-II with SBX, differential steps and CMA-ES, for coupled variables and hard parts of the front.",
        "Moea's own, on Panichella, GECCO 2022",
        MixParameters.All,
        context => new AgeMoeaMix(context));

    public override bool IsAsynchronous => true;

    public override SolutionSet Population { get; }

    public override SolutionSet Result
    {
        get
        {
            _all.Clear();
            _all.AddRange(Population);
            _all.AddRange(_grid.Members);
            if (_elite is not null)
            {
                _all.AddRange(_elite.Members);
            }

            return _all;
        }
    }

    /// <summary>The front's own curvature, without the correction that the survival step works with.</summary>
    public override CurvatureFit? Curvature => _survival.Curvature with
    {
        Exponent = _survival.Curvature.Exponent / CurvatureRegression.Correction(_context.Shape.Objectives),
    };

    public override void Start(SolutionSet initial) => Admit(initial);

    public override void Ask(SolutionSet offspring, int limit)
    {
        Span<int> counts = stackalloc int[StepShares.Steps];
        var children = Math.Min(limit, _context.PopulationSize);
        _gaussian.Advance(_proposals.DropLost(Pending));
        _shares.Divide(children, _gaussian.Room, counts);
        var origins = Scratch.Take(ref _origins, children);
        TakeDifferentialSteps(offspring, counts[..(int)Step.Crossover], origins);
        Cross(offspring, counts[(int)Step.Crossover], origins);
        SampleGaussian(offspring, origins);
        Propose(offspring, origins);
    }

    [MethodImpl(Lanes.Kernel)]
    public override void Tell(SolutionSet offspring)
    {
        var members = Population.Count;
        Select(offspring);
        for (var row = 0; row < offspring.Count; row++)
        {
            var proposal = _proposals.Take(offspring.Variables(row));
            var parentCell = proposal is { Step: not Step.Gaussian } ? proposal.Value.Source : DirectionGrid.NoCell;
            var gain = _frame.IsKnown ? _grid.Offer(offspring, row, parentCell) : 0;
            if (proposal is { Step: Step.Gaussian, Source: var sample })
            {
                _gaussian.Take(sample, offspring, row);
            }
            else if (proposal is { Step: var step })
            {
                _shares.Credit(step, _survival.HasSurvived(members + row) ? gain + _survivalCredit : DroppedCredit * gain);
            }
        }
    }

    public override void Admit(SolutionSet immigrants)
    {
        Select(immigrants);
        for (var row = 0; row < immigrants.Count && _frame.IsKnown; row++)
        {
            _grid.Offer(immigrants, row);
        }
    }

    public override void Save(StateWriter writer)
    {
        writer.WriteRecord(1, Population.Save);
        writer.WriteRecord(2, _survival.Save);
        writer.WriteRecord(3, _frame.Save);
        writer.WriteRecord(4, _grid.Save);
        writer.WriteRecord(5, _gaussian.Save);
        writer.WriteRecord(6, _shares.Save);
        writer.WriteRecord(7, _proposals.Save);
        if (_elite is not null)
        {
            writer.WriteRecord(8, _elite.Save);
        }
    }

    public override void Load(StateReader reader)
    {
        Population.Load(reader.Record(1));
        _survival.Load(reader.Record(2));
        _frame.Load(reader.Record(3));
        _grid.Load(reader.Record(4));
        _gaussian.Load(reader.Record(5));
        _shares.Load(reader.Record(6));
        _proposals.Load(reader.Record(7));
        _elite?.Load(reader.Record(8));
    }

    private double? FitCurvature(ObjectiveFrame frame) => CurvatureRegression.Refine(frame, _survival.Curvature.Exponent);

    private void Select(SolutionSet newcomers)
    {
        if (newcomers.Count == 0)
        {
            return;
        }

        var members = Population.Count;
        Population.AddRange(newcomers);
        _survival.Reduce(Population);
        _elite?.Offer(newcomers, _survival.FirstFront, members, Population);
        if (_frame.Fit(Population, _survival.Ranks))
        {
            _grid.Refill();
        }
    }

    private void TakeDifferentialSteps(SolutionSet offspring, ReadOnlySpan<int> counts, Span<(Step, int)> origins)
    {
        offspring.Clear();
        for (var step = Step.Differential; (int)step < counts.Length; step++)
        {
            var row = offspring.Count;
            for (offspring.Resize(row + counts[(int)step]); row < offspring.Count; row++)
            {
                origins[row] = (step, _differential.Take(step, offspring.Variables(row)));
            }
        }

        _differential.Finish(offspring);
    }

    private void Cross(SolutionSet offspring, int count, Span<(Step, int)> origins)
    {
        origins.Slice(offspring.Count, count).Fill((Step.Crossover, DirectionGrid.NoCell));
        _genetic.Breed(Population, _survival.Ranks, _survival.Scores, _crossed, count);
        offspring.AddRange(_crossed);
    }

    private void SampleGaussian(SolutionSet offspring, Span<(Step, int)> origins)
    {
        var row = offspring.Count;
        for (offspring.Resize(origins.Length); row < offspring.Count; row++)
        {
            origins[row] = (Step.Gaussian, _gaussian.Sample(offspring.Variables(row)));
        }
    }

    /// <summary>The island would repair a child that breaks a cheap constraint, and it would then not be recognised.</summary>
    private void Propose(SolutionSet offspring, ReadOnlySpan<(Step Step, int Source)> origins)
    {
        for (var row = 0; row < offspring.Count; row++)
        {
            var child = offspring.Variables(row);
            if (_context.Space.Precheck is { } precheck && !precheck.Allows(child))
            {
                precheck.Repair(child, _context.Random);
            }

            _proposals.Add(child, origins[row].Step, origins[row].Source);
        }
    }
}
