using System.Diagnostics;
using Xunit.Sdk;

namespace PolicyAdmin.Integration.Tests.Support;

/// <summary>Waits for what other processes do in their own time.</summary>
internal static class Eventually
{
    /// <summary>Long enough for a busy machine: only a failing test waits it out.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(3);

    public static Task TrueAsync(Func<bool> condition, string what, Func<string>? log = null) => TrueAsync(() => Task.FromResult(condition()), what, log);

    public static Task TrueAsync(Func<Task<bool>> condition, string what, Func<string>? log = null) =>
        PassesAsync(async () => Assert.True(await condition(), $"Gave up waiting until {what}."), log);

    /// <summary>Repeats assertions until they hold; at the deadline their last failure is the test's.</summary>
    public static async Task PassesAsync(Func<Task> assertions, Func<string>? log = null)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                await assertions();
                return;
            }
            catch (XunitException failure)
            {
                if (waited.Elapsed > Deadline)
                    throw new XunitException($"{failure.Message}\n{log?.Invoke()}", failure);
            }

            await Task.Delay(100);
        }
    }
}
