using System.Diagnostics;

namespace Moea.Cli.Tests.Harness;

/// <summary>Waits on conditions. The time limit only turns a hang into a failure.</summary>
internal static class Wait
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    public static Task UntilAsync(Func<bool> condition, string what) => UntilAsync(() => Task.FromResult(condition()), what);

    public static Task UntilAsync(Func<Task<bool>> condition, string what) => UntilAsync(condition, what, () => "");

    public static async Task UntilAsync(Func<Task<bool>> condition, string what, Func<string> describe)
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed >= Limit)
            {
                Assert.Fail($"Gave up waiting until {what}. {describe()}");
            }

            await Task.Delay(20);
        }
    }
}
