using Moea.Engine.Core;
using Moea.Engine.Problems;

namespace Moea.Engine.Evaluators.Formulas;

/// <summary>Named formulas, each checked as it is added. One may use the variables, the answered values and those before it.</summary>
internal sealed class FormulaSet
{
    private readonly Scope _scope;
    private readonly FormulaBinder _binder;
    private readonly ConditionBinder _conditions;
    private readonly List<(string Name, string Text)> _texts = [];
    private readonly Dictionary<string, int> _reported = [];
    private readonly List<Constraint> _limited = [];

    public FormulaSet(IReadOnlyList<Variable> variables, Rules rules)
    {
        var operators = new Operators(rules);
        _scope = new Scope(variables);
        _binder = new FormulaBinder(_scope, operators);
        _conditions = new ConditionBinder(_scope, _binder, operators);
    }

    /// <summary>The names that a formula mentions; none if it is no formula.</summary>
    public static IEnumerable<string> NamesIn(string text)
    {
        try
        {
            return FormulaParser.Parse(text).Names;
        }
        catch (FormulaException)
        {
            return [];
        }
    }

    /// <summary>Declares a value that a program gives.</summary>
    public void AddAnswered(string name) => _scope.AddResult(name, _reported[name] = _scope.AddSlot(() => null), bounds: null);

    /// <summary>Adds a formula. That of a <paramref name="constraint"/> with no limits is graded if it is a condition.</summary>
    /// <exception cref="InvalidInputException">The formula is wrong; the message gives the place in it.</exception>
    public void Add(string name, string text, Constraint? constraint = null)
    {
        try
        {
            var term = FormulaParser.Parse(text);
            var slot = _scope.AddSlot(() => _binder.Bind(term));
            _reported[name] = (constraint is null ? null : Grade(term, constraint)) ?? slot;
            _scope.AddResult(name, slot, _binder.BoundsOf(term));
            _conditions.Remember(name, term);
            _texts.Add((name, text));
        }
        catch (FormulaException fault)
        {
            var rest = text[fault.Position..];
            var place = rest.Length == 0 ? "at its end" : $"at character {fault.Position + 1} (\"{Quoting.Shorten(rest, 24)}\")";
            throw new InvalidInputException($"The formula of {Quoting.Quote(name)} is wrong {place}. {fault.Message}");
        }
    }

    /// <summary>The model whose values have these names. The formulas that are none of them are its definitions.</summary>
    public FormulaModel ToModel(IReadOnlyList<string> objectives, IReadOnlyList<string> constraints, IReadOnlyList<string> outputs)
    {
        int[] slots = [.. objectives.Concat(constraints).Concat(outputs).Select(name => _reported[name])];
        return new FormulaModel(_scope, slots, objectives.Count, constraints.Count) { Texts = _texts, LimitedConditions = _limited };
    }

    /// <returns>The slot of the grade, or null if the constraint's value is the formula's own.</returns>
    private int? Grade(Term term, Constraint constraint)
    {
        var (name, isCondition) = (Quoting.Quote(constraint.Name), _conditions.IsCondition(term));
        if (!constraint.HasDefaultLimit)
        {
            if (isCondition)
            {
                _limited.Add(constraint);
            }

            return null;
        }

        if (_conditions.IsAmbiguous(term))
        {
            throw new InvalidInputException(
                $"The formula of {name} is 1 where its conditions hold, and 0 where they do not. "
                + "Add \"min\": 1 or \"max\": 0 to say which you want, or join the conditions with 'and' and 'or'.");
        }

        int? grade = isCondition ? _conditions.Add(term, constraint.Tolerance) : null;
        return constraint.Tolerance is null || (isCondition && _conditions.HasEquality)
            ? grade
            : throw Constraint.NeedlessTolerance(constraint.Name);
    }
}
