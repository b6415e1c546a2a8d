using Microsoft.Extensions.Hosting;

namespace Pipeline.Host.Scheduling;

/// <summary>
/// Makes a pass of the scheduler every few seconds, which is also how edited pipelines and changes of the clock are
/// noticed.
/// </summary>
internal sealed class SchedulerService(Scheduler scheduler, Action<string> log) : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(5);

    /// <summary>Why the last pass failed, if it did. A fault that lasts is logged only once.</summary>
    private string? lastFault;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (!stoppingToken.IsCancellationRequested)
        {
            await Task.Run(() => TryPass(stoppingToken), CancellationToken.None);
            await Task.Delay(Pause, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private void TryPass(CancellationToken cancellation)
    {
        try
        {
            scheduler.Pass(cancellation);
            lastFault = null;
        }
        catch (Exception fault)
        {
            // No fault ends the service, because a network drive may come back and a full disk may be cleared.
            if (lastFault != fault.Message)
                log($"{fault.Message} The scheduler keeps trying.");
            lastFault = fault.Message;
        }
    }
}
