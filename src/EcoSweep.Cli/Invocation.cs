using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Cli.Terminal;
using EcoSweep.Contracts;

namespace EcoSweep.Cli;

/// <summary>Runs the chosen command, and turns what goes wrong into a message and an exit code.</summary>
internal static class Invocation
{
    public static async Task<int> RunAsync(RootCommand root, string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        // A path or a run's name may start with @, so there are no response files.
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (UsageErrors(parsed) is [_, ..] errors)
        {
            var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
            return Fail(ExitCode.BadInput, string.Join('\n', errors.Append($"See `ecosweep {command}--help`.")));
        }

        try
        {
            // Commands that can stop cleanly handle signals themselves.
            return await parsed.InvokeAsync(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (BadInputException error)
        {
            return Fail(ExitCode.BadInput, error.Message);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            return Fail(ExitCode.Failure, error.Message);
        }
        catch (Exception error)
        {
            return Fail(ExitCode.Failure, $"ecosweep met a fault of its own. Please report it with these lines:\n{error}");
        }
    }

    private static List<string> UsageErrors(ParseResult parsed)
    {
        if (parsed.Action is { ClearsParseErrors: true })
        {
            return [];
        }

        // A misspelt option would otherwise be taken for an argument, and the blame fall on the word after it.
        var command = parsed.CommandResult.Command;
        var stray = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens).Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens)
            .Where(word => word.StartsWith("--", StringComparison.Ordinal) && parsed.Tokens.All(token => token.Value != "--"))
            .ToList();
        if (stray.Count > 0)
        {
            string[] options = [.. command.Options.Where(option => !option.Hidden).Select(option => option.Name)];
            return [.. stray.Select(
                word => $"Unknown option {Printable.Quoted(word)}.{Spelling.Hint(word.Split('=')[0], options)}")];
        }

        string[] commands = [.. command.Subcommands.Select(known => known.Name)];
        return command is RootCommand && parsed.UnmatchedTokens is [var first, ..]
            ? [$"Unknown command {Printable.Quoted(first)}.{Spelling.Hint(first, commands)}"]
            : [.. parsed.Errors.Select(error => error.Message)];
    }

    private static int Fail(int code, string message)
    {
        StandardStreams.IgnoreFailures();
        Console.Error.WriteLine(Printable.Lines(message));
        return code;
    }
}
