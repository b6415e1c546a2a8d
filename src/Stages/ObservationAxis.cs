using System.Globalization;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages;

/// <summary>
/// Where a figure puts the observations of one source: at a number in their labels that never falls, which is usually
/// the year, or failing that in the order declared.
/// </summary>
/// <param name="Positions">One for each of the names that it was made from.</param>
internal sealed record ObservationAxis(Axis Axis, double[] Positions)
{
    private const int EarliestYear = 1800;
    private const int LatestYear = 2200;

    /// <param name="names">In the order declared. The classes of one observation repeat its name.</param>
    public static ObservationAxis Of(IReadOnlyList<string> names)
    {
        var labels = names.Select(name => BracketedName.HasLabel(name) ? BracketedName.Label(name).Split(',') : []);
        var numbers = labels.Select(parts => Array.ConvertAll(parts, NumberIn)).ToList();
        for (var part = 0; part < numbers.Min(parts => parts.Length); part++)
        {
            var positions = numbers.Select(parts => parts[part]).ToArray();
            var neverFalls = positions.Zip(positions.Skip(1)).All(pair => pair.First <= pair.Second);
            if (neverFalls && positions[0] < positions[^1])
                return new ObservationAxis(new Axis(positions.All(IsYear) ? "Year" : "Observation"), positions);
        }

        var places = names.Distinct().Index().ToDictionary(each => each.Item, each => each.Index + 1.0);
        return new ObservationAxis(new Axis("Observation, in order"), [.. names.Select(name => places[name])]);
    }

    private static bool IsYear(double number) =>
        double.IsInteger(number) && number is >= EarliestYear and <= LatestYear;

    private static double NumberIn(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
