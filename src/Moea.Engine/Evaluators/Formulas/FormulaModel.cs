using System.Linq.Expressions;
using Moea.Engine.Problems;

namespace Moea.Engine.Evaluators.Formulas;

/// <summary>
/// A problem's formulas: its whole model, or the part beside a program. Each is compiled to machine code when it is first needed.
/// </summary>
internal sealed class FormulaModel : CheapModel, IFormulas
{
    private const int MaxValuesOnStack = 256;

    private readonly IReadOnlyList<Slot> _slots;
    private readonly int[] _valueSlots;
    private readonly int[] _answerSlots;
    private readonly int[] _directSlots;
    private readonly Lazy<Formula>[] _compiled;
    private readonly Lazy<(int Slot, Formula Formula)[]> _all;
    private readonly Lazy<(int Slot, Formula Formula)[]> _direct;

    /// <param name="scope">The code.</param>
    /// <param name="valueSlots">The slots of the objectives, the constraints and the outputs.</param>
    /// <param name="objectives">The number of objectives.</param>
    /// <param name="constraints">The number of constraints.</param>
    public FormulaModel(Scope scope, int[] valueSlots, int objectives, int constraints)
    {
        (_slots, _valueSlots) = (scope.Slots, valueSlots);
        Answered = [.. Enumerable.Range(0, valueSlots.Length).Where(k => _slots[valueSlots[k]].Code is null)];
        DirectConstraints = [.. Enumerable.Range(0, constraints).Where(c => !_slots[valueSlots[objectives + c]].NeedsAnswer)];
        _answerSlots = [.. Answered.Select(k => valueSlots[k])];
        _directSlots = [.. DirectConstraints.Select(c => valueSlots[objectives + c])];
        _compiled = [.. _slots.Select(slot => new Lazy<Formula>(
            () => Expression.Lambda<Formula>(slot.Code!, scope.Point, scope.Results).Compile()))];
        (_all, _direct) = (new(() => Compile(_valueSlots)), new(() => Compile(_directSlots)));
    }

    private delegate double Formula(ReadOnlySpan<double> x, ReadOnlySpan<double> earlier);

    /// <summary>Every formula as it was written, the definitions in their order.</summary>
    public IReadOnlyList<(string Name, string Text)> Texts { get; init; } = [];

    public IReadOnlyList<Constraint> LimitedConditions { get; init; } = [];

    public IReadOnlyList<int> Answered { get; }

    public IReadOnlyList<int> DirectConstraints { get; }

    public IReadOnlySet<int> DirectVariables => VariablesOf(_directSlots);

    public IReadOnlySet<int> UsedVariables => VariablesOf(_valueSlots);

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> objectives, Span<double> constraints) =>
        Run(_all.Value, x, [], _valueSlots, objectives, constraints);

    public void Complete(ReadOnlySpan<double> x, ReadOnlySpan<double> answer, Span<double> values) =>
        Run(_all.Value, x, answer, _valueSlots, values, []);

    public void EvaluateDirect(ReadOnlySpan<double> x, Span<double> values) => Run(_direct.Value, x, [], _directSlots, values, []);

    /// <summary>Writes the <paramref name="wanted"/> slots' values to two spans, one after the other.</summary>
    private void Run(
        (int Slot, Formula Formula)[] steps,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> answer,
        int[] wanted,
        Span<double> first,
        Span<double> second)
    {
        var values = _compiled.Length <= MaxValuesOnStack ? stackalloc double[_compiled.Length] : new double[_compiled.Length];
        for (var k = 0; k < answer.Length; k++)
        {
            values[_answerSlots[k]] = answer[k];
        }

        foreach (var (slot, formula) in steps)
        {
            values[slot] = formula(x, values);
        }

        for (var k = 0; k < wanted.Length; k++)
        {
            (k < first.Length ? ref first[k] : ref second[k - first.Length]) = values[wanted[k]];
        }
    }

    private (int, Formula)[] Compile(int[] wanted) =>
        [.. Needed(wanted).Where(slot => _slots[slot].Code is not null).Select(slot => (slot, _compiled[slot].Value))];

    private HashSet<int> VariablesOf(int[] wanted) =>
        Needed(wanted).SelectMany(slot => _slots[slot].Variables).Distinct()
            .SelectMany(run => Enumerable.Range(run.First, run.Count))
            .ToHashSet();

    /// <summary>Some slots and all that they read, in the order in which they can be computed.</summary>
    private IEnumerable<int> Needed(int[] wanted)
    {
        var needed = wanted.ToHashSet();
        for (var slot = _slots.Count - 1; slot >= 0; slot--)
        {
            if (needed.Contains(slot))
            {
                needed.UnionWith(_slots[slot].Slots);
            }
        }

        return needed.Order();
    }
}
