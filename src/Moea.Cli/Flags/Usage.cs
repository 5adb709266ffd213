using System.CommandLine;
using System.CommandLine.Parsing;
using Moea.Engine;
using Moea.Engine.Core;
using Moea.Engine.Formats.RunFiles;

namespace Moea.Cli.Flags;

/// <summary>Turns a command line that does not parse into one clear error.</summary>
internal static class Usage
{
    public static void RefuseErrors(ParseResult parsed)
    {
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        var help = command is RootCommand ? "`moea --help` lists the commands." : $"`moea {command.Name} --help` lists the flags.";

        // An optional FILE would otherwise take a misspelt flag as its value.
        var strays = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        if (strays.Concat(parsed.Errors.Select(error => error.Message)).Any(MayHoldSecret))
        {
            throw new InvalidInputException($"A connection string belongs after --cluster, in quotes. {help}");
        }

        if (strays.FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal)) is { } stray)
        {
            var flag = stray.Split('=')[0];
            var suggestion = RunFile.HintAtEvaluator(flag[2..])
                ?? Spelling.Suggest(flag, command.Options.Select(option => option.Name));
            throw new InvalidInputException($"There is no flag {flag}.{suggestion} {help}");
        }

        if (command is RootCommand && parsed.UnmatchedTokens is [var word, ..])
        {
            throw new InvalidInputException(
                $"There is no command '{word}'.{Spelling.Suggest(word, command.Subcommands.Select(known => known.Name))} {help}");
        }

        if (parsed.Errors.Count > 0 && command.Arguments is [{ Name: "ID" } id] && parsed.GetResult(id) is null or { Tokens: [] })
        {
            throw new InvalidInputException($"Say which run: moea {command.Name} ID. `moea list` shows the ids.");
        }

        if (parsed.UnmatchedTokens.Any(token => token is ['<' or '>' or '=' or '!', ..]))
        {
            throw new InvalidInputException($"Put a whole limit in quotes, as in --where 'mass <= 12'. {help}");
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InvalidInputException($"{error.Message} {help}");
        }
    }

    /// <summary>A connection string that lost its flag, or was not quoted, must not be echoed.</summary>
    private static bool MayHoldSecret(string text) =>
        text.Contains("://", StringComparison.Ordinal) || text.Contains("password=", StringComparison.OrdinalIgnoreCase);
}
