using Moea.Engine.Core;
using Moea.Engine.Problems;
using Moea.Engine.Problems.Feasibility;
using Moea.Engine.Problems.Solutions;

namespace Moea.Engine;

/// <summary>What to optimize: variables, objectives, constraints, and the model that links them.</summary>
public sealed partial class Problem
{
    /// <summary>The column that results add, which is therefore no name for anything in a problem.</summary>
    internal const string FeasibleColumn = "feasible";

    private readonly Lazy<Dictionary<string, int>> _indices;
    private readonly IFormulas? _besideModel;

    internal Problem(
        IReadOnlyList<Variable> variables,
        IReadOnlyList<Objective> objectives,
        IReadOnlyList<Constraint> constraints,
        Model model,
        IReadOnlyList<string>? outputs = null,
        IFormulas? formulas = null)
    {
        Variables = variables;
        Objectives = objectives;
        Constraints = constraints;
        Model = model;
        Outputs = outputs ?? [];
        Formulas = formulas;
        Space = new SearchSpace(variables);
        Precheck = formulas?.DirectConstraints.Count > 0 ? new Precheck(Space, constraints, formulas) : null;
        Space.Precheck = IsCostly ? Precheck : null;
        string[] values = [.. Names.Skip(variables.Count)];
        _besideModel = ReferenceEquals(formulas, model) ? null : formulas;
        AnswerNames = _besideModel is null ? values : [.. _besideModel.Answered.Select(position => values[position])];
        _indices = new(() => Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index));
    }

    internal IReadOnlyList<Variable> Variables { get; }

    internal IReadOnlyList<Objective> Objectives { get; }

    internal IReadOnlyList<Constraint> Constraints { get; }

    /// <summary>The names of the values that are only recorded. A solution set holds them after its constraints.</summary>
    internal IReadOnlyList<string> Outputs { get; }

    internal Model Model { get; }

    /// <summary>What moea computes itself, whether that is all or only a part beside the model; null if nothing.</summary>
    internal IFormulas? Formulas { get; }

    /// <summary>The constraints that need only variables, whatever the model; null if there are none.</summary>
    internal Precheck? Precheck { get; }

    /// <summary>
    /// What a program must give for a point: the objectives, constraints and outputs that have no formula. A program that evaluates
    /// in the place of a model of formulas alone gives them all.
    /// </summary>
    internal IReadOnlyList<string> AnswerNames { get; }

    /// <summary>What is allowed in the declaration, and yet hardly what the user means.</summary>
    internal IEnumerable<string> Warnings =>
        (Formulas?.LimitedConditions.Select(Doubts.OfCondition).OfType<string>() ?? []).Concat(Model.Warnings(this));

    internal SearchSpace Space { get; }

    /// <summary>For a built-in problem, its name with every size and option filled in.</summary>
    internal BenchmarkChoice? Benchmark { get; init; }

    internal KnownFront? Front { get; init; }

    /// <summary>The names of the variables, then the objectives, the constraints and the outputs.</summary>
    internal IEnumerable<string> Names => Variables.Select(variable => variable.Name)
        .Concat(Objectives.Select(objective => objective.Name))
        .Concat(Constraints.Select(constraint => constraint.Name))
        .Concat(Outputs);

    /// <summary>How many values an evaluation gives: the objectives, the constraints and the outputs.</summary>
    internal int ValueCount => Objectives.Count + Constraints.Count + Outputs.Count;

    internal SolutionShape Shape => new(Variables.Count, Objectives.Count, Constraints.Count + Outputs.Count);

    /// <summary>Whether each evaluation is worth saving, sharing out among workers, and never repeating.</summary>
    internal bool IsCostly => Model is CostlyModel;

    /// <summary>The position of a name among the first <paramref name="count"/> of <see cref="Names"/>.</summary>
    internal int IndexOf(string name, int count) => _indices.Value.TryGetValue(name, out var index) && index < count
        ? index
        : throw new InvalidInputException(
            $"There is no {Quoting.Quote(name)} here.{Spelling.Suggest(name, Names.Take(count))} "
            + $"The names are {Quoting.List(Names.Take(count))}.");

    /// <summary>Adds the formulas' values to a program's answer, which has a number for each of <see cref="AnswerNames"/>.</summary>
    /// <returns>A success if every value is finite, and otherwise a failure that names the first that is not.</returns>
    internal Outcome Complete(ReadOnlySpan<double> point, double[] answer)
    {
        var outcome = Outcome.Of(answer, AnswerNames, "The model");
        if (_besideModel is null || outcome.Failure is not null)
        {
            return outcome;
        }

        var values = new double[ValueCount];
        _besideModel.Complete(point, answer, values);
        outcome = Outcome.Of(values, Names.Skip(Variables.Count), "The formula");

        // A failure has no values, and these were paid for.
        var paid = AnswerNames.Zip(answer, (name, value) => FormattableString.Invariant($"{name} = {value}"));
        return outcome.Failure is null ? outcome : Outcome.Failed($"{outcome.Failure} The model gave {string.Join(", ", paid)}.");
    }

    /// <summary>
    /// Takes a batch whose values are in the user's signs, minimises the objectives and fills in the violations. A row with
    /// any value that is not finite is marked failed.
    /// </summary>
    /// <returns>The number of failed rows.</returns>
    internal int Assess(SolutionSet batch)
    {
        var failed = 0;
        for (var i = 0; i < batch.Count; i++)
        {
            var objectives = batch.Objectives(i);
            var constraints = batch.Constraints(i);
            var finite = true;
            var violation = 0.0;
            for (var m = 0; m < objectives.Length; m++)
            {
                finite &= double.IsFinite(objectives[m]);
                objectives[m] = Objectives[m].Flip(objectives[m]);
            }

            for (var c = 0; c < constraints.Length; c++)
            {
                finite &= double.IsFinite(constraints[c]);
                violation += c < Constraints.Count ? Constraints[c].Violation(constraints[c]) : 0;
            }

            batch.Violations[i] = Math.Min(violation, double.MaxValue);
            if (!finite)
            {
                batch.MarkFailed(i);
                failed++;
            }
        }

        return failed;
    }
}
