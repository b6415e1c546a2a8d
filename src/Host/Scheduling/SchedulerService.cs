using Microsoft.Extensions.Hosting;

namespace Pipeline.Host.Scheduling;

/// <summary>Makes a pass every few seconds, which is also how edited pipelines and changes of the clock are noticed.</summary>
internal sealed class SchedulerService(Scheduler scheduler, Action<string> log) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        string? lastFault = null;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                await Task.Run(() => scheduler.Pass(stoppingToken), CancellationToken.None);
                lastFault = null;
            }
            catch (Exception fault)
            {
                // A network drive may come back, and a full disk be cleared.
                if (lastFault != fault.Message)
                    log($"{fault.Message} The scheduler keeps trying.");
                lastFault = fault.Message;
            }

            await Task.Delay(Pause, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
