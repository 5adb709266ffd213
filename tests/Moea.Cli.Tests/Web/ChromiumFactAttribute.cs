namespace Moea.Cli.Tests.Web;

/// <summary>A test that is skipped where Chromium is not installed.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ChromiumFactAttribute : FactAttribute
{
    public override string? Skip =>
        Chromium.Program is null ? "Chromium is not on the PATH: apt-get install chromium, or set CHROMIUM" : null;
}
