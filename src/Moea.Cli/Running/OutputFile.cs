using System.Diagnostics;
using Moea.Cli.Flags;
using Moea.Cli.Spreadsheets;
using Moea.Engine;
using Moea.Engine.Evaluators.Workers;
using Moea.Engine.Formats.Tables;

namespace Moea.Cli.Running;

/// <summary>A file that a command was asked to write. An earlier file of that name survives any fault, whole.</summary>
internal sealed class OutputFile
{
    /// <summary>A virus scanner or a sync client opens a file for a moment, so Windows is given this long to free it.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly string _target;

    /// <exception cref="InvalidInputException">
    /// It cannot be written. Finding that out now saves finding it out after the work.
    /// </exception>
    public OutputFile(string path)
    {
        Name = path;
        try
        {
            _target = Resolve(path);
            if (Directory.Exists(_target) || !Directory.Exists(Path.GetDirectoryName(_target)))
            {
                throw new IOException(Directory.Exists(_target) ? "It is a folder." : "Its folder does not exist.");
            }

            if (!IsDevice)
            {
                File.Create(TemporaryName(), 0, FileOptions.DeleteOnClose).Dispose();

                // An existing file is opened and left as it is; a new one is made and removed, which tries its name.
                var options = File.Exists(_target) ? FileOptions.None : FileOptions.DeleteOnClose;
                var share = OperatingSystem.IsWindows() ? FileShare.None : FileShare.ReadWrite;
                WhenFree(() => File.OpenHandle(_target, FileMode.OpenOrCreate, FileAccess.ReadWrite, share, options).Dispose());
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException($"{path} cannot be written. {Explain(fault, "Choose another --out.")}", fault);
        }
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    /// <summary>The flag that asks for this file again, after a space.</summary>
    public string Suffix => $" --out {PlaceFlags.ShellWord(Name)}";

    public string FullPath => Path.GetFullPath(Name);

    /// <summary>Whether the name ends in .xlsx. <see cref="Write"/> then takes CSV, and makes a workbook of it.</summary>
    public bool IsWorkbook => Path.GetExtension(Name).Equals(".xlsx", StringComparison.OrdinalIgnoreCase);

    public bool HasContent => !IsDevice && new FileInfo(_target) is { Exists: true, Length: > 0 };

    private bool IsDevice =>
        _target.StartsWith("/dev/", StringComparison.Ordinal) && !_target.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <exception cref="InvalidInputException">This is the run file, a file of the model, or one of the tables.</exception>
    public void RefuseToReplace(string? runFile, Problem problem, IEnumerable<string> tables)
    {
        RefuseToReplace([runFile], "the run file ");
        RefuseToReplace((problem.Model as UserCodeModel)?.NamedFiles() ?? [], "the model's file ");
        RefuseToReplace(tables);
    }

    /// <param name="inputs">The files that a command reads. A workbook's path may end in the name of a sheet.</param>
    /// <param name="kind">What the error puts before the path.</param>
    /// <exception cref="InvalidInputException">This is one of them, under whatever name.</exception>
    public void RefuseToReplace(IEnumerable<string?> inputs, string kind = "")
    {
        if (inputs.OfType<string>().FirstOrDefault(input => IsSameAs(Workbooks.SplitPath(input).File)) is { } same)
        {
            throw new InvalidInputException($"The result would overwrite {kind}{same}. Choose another --out.");
        }
    }

    /// <exception cref="MoeaException">The write failed.</exception>
    public void Write(Action<Stream> write)
    {
        var temporary = IsDevice ? null : TemporaryName();
        try
        {
            using (var stream = new FileStream(temporary ?? _target, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
            {
                (IsWorkbook ? WorkbookWriter.FromCsv(write) : write)(stream);
                stream.Flush(flushToDisk: temporary is not null);
            }

            if (temporary is not null)
            {
                KeepPermissions(temporary);
                WhenFree(() => File.Move(temporary, _target, overwrite: true));
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            var reason = Explain(fault, "Free some space or choose another --out.");
            throw new MoeaException($"{Name} could not be written. {reason}", fault);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    private static string Resolve(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(true)!.FullName;

    private static string Cause(Exception fault) => fault switch
    {
        UnauthorizedAccessException => "Permission is denied.",
        FileNotFoundException => "No file can be made in its folder.",
        _ => fault.Message.Split(" : '")[0].TrimEnd('.') + ".",
    };

    private bool IsSameAs(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        var other = Resolve(path);
        var (name, otherName) = (Path.GetFileName(_target), Path.GetFileName(other));
        if (IsDevice || !name.Equals(otherName, StringComparison.OrdinalIgnoreCase))
        {
            return _target == other;
        }

        // Only the file system knows whether two folders are one, and whether case counts there.
        using var probe = File.Create(TemporaryName(), 0, FileOptions.DeleteOnClose);
        var probeName = Path.GetFileName(probe.Name);
        return File.Exists(Path.Join(Path.GetDirectoryName(other), name == otherName ? probeName : probeName.ToUpperInvariant()));
    }

    private string Explain(Exception fault, string remedy) => IsOpenElsewhere()
        ? "It is open in another program. Close it there, or choose another --out."
        : $"{Cause(fault)} {remedy}";

    /// <summary>Windows replaces no file that is open, and calls that a denial of access.</summary>
    private bool IsOpenElsewhere()
    {
        const int SharingViolation = unchecked((int)0x80070020);
        try
        {
            if (OperatingSystem.IsWindows())
            {
                File.OpenHandle(_target, share: FileShare.None).Dispose();
            }

            return false;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return fault.HResult == SharingViolation;
        }
    }

    private static void WhenFree(Action step)
    {
        for (var clock = Stopwatch.StartNew(); OperatingSystem.IsWindows() && clock.Elapsed < Patience; Thread.Sleep(50))
        {
            try
            {
                step();
                return;
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
            {
                // The last try reports it.
            }
        }

        step();
    }

    private string TemporaryName() => Path.Combine(Path.GetDirectoryName(_target)!, $".moea-{Guid.NewGuid():N}.tmp");

    private void KeepPermissions(string replacement)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(_target))
        {
            File.SetUnixFileMode(replacement, File.GetUnixFileMode(_target));
        }
    }
}
