using System.ComponentModel;
using Pipeline.Sdk.Settings;

namespace Pipeline.Engine.Cluster;

/// <summary>What a stage's job asks of a cluster. It changes no result, and is in no cache key.</summary>
internal sealed record Resources
{
    [Description("Cores for each job. If not set, 1.")]
    [Limits(AtLeast = 1, AtMost = 1024)]
    public int? Cpus { get; init; }

    [Description("Memory for each job, in megabytes.")]
    [Limits(AtLeast = 1)]
    public int? MemoryMb { get; init; }

    [Description("The time limit of each job.")]
    [Limits(AtLeast = 1)]
    public int? Minutes { get; init; }

    [Description("The partition.")]
    public string? Partition { get; init; }

    [Description("The account to charge.")]
    public string? Account { get; init; }

    [Description("The quality of service.")]
    public string? Qos { get; init; }

    public Resources Over(Resources defaults) =>
        new()
        {
            Cpus = Cpus ?? defaults.Cpus,
            MemoryMb = MemoryMb ?? defaults.MemoryMb,
            Minutes = Minutes ?? defaults.Minutes,
            Partition = Partition ?? defaults.Partition,
            Account = Account ?? defaults.Account,
            Qos = Qos ?? defaults.Qos,
        };

    public IEnumerable<string> Flags()
    {
        (string Flag, object? Value)[] flags =
        [
            ("cpus-per-task", Cpus ?? 1),
            ("mem", MemoryMb),
            ("time", Minutes),
            ("partition", Partition),
            ("account", Account),
            ("qos", Qos),
        ];
        return flags.Where(pair => pair.Value is not null).Select(pair => $"--{pair.Flag}={pair.Value}");
    }
}
