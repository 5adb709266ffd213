using System.Runtime.CompilerServices;
using Moea.Engine.Algorithms.Age;
using Moea.Engine.Algorithms.Variation;
using Moea.Engine.Core;
using Moea.Engine.Core.Numerics;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine.Algorithms.Mix;

/// <summary>The three differential steps: which members each one draws, and its range of F.</summary>
internal sealed class DifferentialSteps(
    AlgorithmContext context, SolutionSet population, AgeSurvival survival, FrontFrame frame, DirectionGrid grid, Elite? elite)
{
    /// <summary>The share of the mutation probability that applies after a differential step.</summary>
    private const double MutationShare = 0.3;

    /// <summary>With fewer members in the grid, its steps are taken in the population.</summary>
    private const int MinGridMembers = 4;

    /// <summary>The share of the population's differential steps that are taken in the elite instead.</summary>
    private const double EliteShare = 0.5;

    private const int MinEliteMembers = 8;

    private readonly RandomStream _random = context.Random;
    private readonly DifferentialEvolution _allVariables = new(context.Space, 0, crossoverRate: 1, keepsTargetOutOfBounds: false);
    private readonly DifferentialEvolution _oneVariable = new(context.Space, 0, crossoverRate: 0, keepsTargetOutOfBounds: false);
    private readonly PolynomialMutation _mutation = new(
        context.Space,
        context.Parameters["mutationIndex"],
        MutationShare * context.Parameters[GeneticVariation.MutationProbability.Name]);

    /// <returns>The parent's cell in the grid, if it has one.</returns>
    [MethodImpl(Lanes.Kernel)]
    public int Take(Step step, Span<double> child)
    {
        var isInGrid = step != Step.Differential && grid.Members.Count >= MinGridMembers;
        var parents = isInGrid ? grid.Members
            : elite is { Members.Count: >= MinEliteMembers } && _random.NextDouble() < EliteShare ? elite.Members
            : population;
        var (donors, least, most) = (step, isInGrid) switch
        {
            (Step.Neighbor, true) => (DrawFromGrid(nearShare: 0.85, ownBaseShare: 1), 0.3, 0.8),
            (Step.Coordinate, true) => (DrawFromGrid(nearShare: 0.5, ownBaseShare: 0.5), 0.4, 1.0),
            _ => (DrawFrom(parents), 0.1, 0.8),
        };
        var evolution = step == Step.Coordinate ? _oneVariable : _allVariables;
        evolution.Factor = least + ((most - least) * _random.NextDouble());
        evolution.Vary(parents, donors, child, _random);
        return isInGrid ? grid.CellOf(donors.Target) : DirectionGrid.NoCell;
    }

    /// <summary>Clamps and mutates the children of <see cref="Take"/>.</summary>
    public void Finish(SolutionSet children)
    {
        _allVariables.Clamp(children);
        _mutation.Mutate(children.AllVariables, _random);
    }

    [MethodImpl(Lanes.Kernel)]
    private Donors DrawFromGrid(double nearShare, double ownBaseShare)
    {
        var (target, isNear) = (_random.Next(grid.Members.Count), _random.NextDouble() < nearShare);
        var origin = _random.NextDouble() < ownBaseShare ? target : Draw();
        int plus = Draw(), minus = Draw();
        for (var tries = 0; minus == plus; isNear &= ++tries < 4)
        {
            minus = Draw();
        }

        return new Donors(target, origin, plus, minus);

        int Draw() => isNear ? grid.DrawNeighbor(target, _random) : _random.Next(grid.Members.Count);
    }

    [MethodImpl(Lanes.Kernel)]
    private Donors DrawFrom(SolutionSet parents)
    {
        var target = 0;
        if (parents == population)
        {
            BinaryTournament.Select(survival.Ranks, survival.Scores, new Span<int>(ref target), _random);
        }
        else
        {
            target = _random.Next(parents.Count);
        }

        var plus = DrawDonor(parents, target, target);
        return new Donors(target, target, plus, DrawDonor(parents, target, plus));
    }

    /// <summary>Four times in five, the nearest in objective space of four random members; otherwise any.</summary>
    [MethodImpl(Lanes.Kernel)]
    private int DrawDonor(SolutionSet parents, int target, int other)
    {
        var (donor, least) = (-1, 0.0);
        for (var draws = frame.IsKnown && _random.NextDouble() < 0.8 ? 4 : 1; draws > 0;)
        {
            var member = _random.Next(parents.Count);
            if (member != target && member != other)
            {
                var distance = frame.SquaredDistance(parents.Objectives(member), parents.Objectives(target));
                (donor, least) = donor < 0 || distance < least ? (member, distance) : (donor, least);
                draws--;
            }
        }

        return donor;
    }
}
