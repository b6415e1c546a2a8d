using Pipeline.Plugins.Escapement.Inputs;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Settings;

namespace Pipeline.Plugins.Escapement.Streams.Inputs;

/// <summary>One of the values that the counts, the input <c>values</c> or the settings may state.</summary>
/// <param name="Name">Both the column's and the setting's.</param>
/// <param name="Slip">A warning if a value looks to be in another unit.</param>
internal sealed record StatedColumn(
    string Name,
    Func<StatingRow, double?> InRow,
    Func<StreamsSettings, NumberByName?> InSettings,
    Func<double?, Place, Finding?> Slip
)
{
    public static StatedColumn Life { get; } =
        new("stream_life", row => row.StreamLife, settings => settings.StreamLife, ValueSlips.OfLife);

    public static StatedColumn LifeCv { get; } =
        new("stream_life_cv", row => row.StreamLifeCv, settings => settings.StreamLifeCv, ValueSlips.OfCv);

    public static StatedColumn Efficiency { get; } =
        new(
            "observer_efficiency",
            row => row.ObserverEfficiency,
            settings => settings.ObserverEfficiency,
            ValueSlips.OfEfficiency
        );

    public static StatedColumn EfficiencyCv { get; } =
        new(
            "observer_efficiency_cv",
            row => row.ObserverEfficiencyCv,
            settings => settings.ObserverEfficiencyCv,
            ValueSlips.OfCv
        );

    /// <summary>A goal can be judged only beside its stock's counts, which <see cref="StatedReview"/> does.</summary>
    public static StatedColumn Goal { get; } = new("goal", row => row.Goal, settings => settings.Goal, (_, _) => null);
}
