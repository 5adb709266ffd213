namespace Moea.Engine.Tests;

/// <summary>A test that runs shell scripts and looks at their processes in /proc.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public const string Reason = "It needs a POSIX shell and Linux's /proc.";

    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : Reason;
}

internal sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = OperatingSystem.IsLinux() ? null : LinuxFactAttribute.Reason;
}
