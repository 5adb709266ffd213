namespace Moea.Engine.Formats.RunFiles;

/// <summary>A run file that works as it is and shows each part, for a user to change.</summary>
internal static class StarterRunFile
{
    public const string Text = $$"""
        // A run file for moea: JSON with comments. It runs as it is; change it into your own problem.
        // Before a long run, try the model with `moea check` and this file's name.
        {
          // Lets an editor complete and check the keys.
          "$schema": "./{{RunFileSchema.FileName}}",

          // The example: a can that is light, holds much and is not too slender. Lengths are in cm.
          "problem": {
            "variables": [
              { "name": "radius", "min": 2, "max": 8 },
              { "name": "height", "min": 4, "max": 20 },
              { "name": "ribs", "type": "integer", "min": 0, "max": 6 },
              { "name": "metal", "choices": ["steel", "aluminium"] },
              // { "name": "t", "count": 20, "min": 0, "max": 1 },   // t1 to t20
              // Also: "scale": "log", "step": 0.5, "sum": 1 with a count, and "type": "permutation" with a count.
            ],

            // Values that the formulas below may use.
            "definitions": {
              "area": "2 * pi * radius * (radius + height + 0.3 * ribs)",
              "gramsPerArea": "if(metal == 'steel', 0.16, 0.07)",
            },

            // Minimised, unless the goal is "max". Their units need not match.
            "objectives": [
              { "name": "mass", "formula": "area * gramsPerArea" },
              { "name": "volume", "goal": "max", "formula": "pi * radius^2 * height" },
            ],

            // Each has a "min", a "max" or both, or "equals"; or its formula is a condition, such as "radius <= height".
            "constraints": [
              { "name": "panel", "max": 6, "formula": "height / (ribs + 1) * if(metal == 'steel', 1, 1.7)" },
            ],

            // To use a program of your own, add an evaluator and remove the formulas of what it computes. For each
            // point it reads a line of variables, prints the objectives and constraints that have no formula, and flushes.
            // "evaluator": { "command": ["python3", "model.py"], "timeout": "10m", "retries": 1, "workers": 4 },
            // A solver that works on files takes "templates" and "read". For a job queue or a laboratory, set "external".
          },

          "evaluations": 20000,            // the budget; a few hundred will do for a slow program
          // "maxTime": "8h",
          // "stopAfterStall": 5000,       // stop once this many evaluations have not improved the front
          // "algorithm": "portfolio",     // see 'moea algorithms'
          // "seed": 1,                    // the same seed gives the same result
          // "startFrom": "earlier.csv",   // an earlier result, or a spreadsheet of known designs
          // "out": "front.csv",           // .csv, .xlsx, .json or .txt
        }

        """;
}
