namespace Pipeline.Plugins.Coho.Dynamics;

/// <summary>F in proportion to effort, with a catchability for each fleet (Newman 2000, section 3.2), in the paper's scaling.</summary>
/// <param name="perLength">Whether effort is spread over the area's length.</param>
internal sealed class EffortMortality(Coast coast, bool perLength) : IMortality
{
    private readonly double[] scales = Array.ConvertAll(coast.Areas, area => 0.00002 / (perLength ? area.Length : 1));

    public IReadOnlyList<CohortParameter> Parameters { get; } =
    [
        .. coast.Fleets.Select(fleet =>
            CohortParameter.Positive(
                $"q_{fleet}",
                1e-4,
                1e5,
                8,
                scale: !perLength
                    ? null
                    : fleet switch
                    {
                        "us" => 5,
                        "canada" => 2,
                        _ => null,
                    }
            )
        ),
        CohortParameter.Positive("natural_mortality", 0.01, 1000, 10).FixedAt(0),
    ];

    public double Natural(ReadOnlySpan<double> values) => 0.001 * values[^1];

    public double Fishing(ReadOnlySpan<double> values, int fleet, int area, double effort) =>
        scales[area] * values[fleet] * effort;
}
