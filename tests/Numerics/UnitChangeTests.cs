using Pipeline.Numerics.Statistics;

namespace Pipeline.Tests.Numerics;

public sealed class UnitChangeTests
{
    [Theory]
    [InlineData(1000)]
    [InlineData(0.001)]
    public void A_thousandfold_step_is_found_where_it_happens(double factor)
    {
        var change = UnitChange.Find([3, 5, 4, 6 * factor, 2 * factor, 7 * factor], fewestOnEachSide: 3);

        Assert.Equal((3, 4, 6 * factor), (change.Index, change.Before, change.After));
    }

    [Fact]
    public void A_steady_collapse_is_no_change_of_unit() =>
        Assert.Null(UnitChange.Find([1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1], fewestOnEachSide: 1));

    [Fact]
    public void A_last_value_counts_only_if_one_is_enough()
    {
        double[] values = [3000, 5000, 4000, 6000, 4];

        Assert.Equal(4, UnitChange.Find(values, fewestOnEachSide: 1).Index);
        Assert.Null(UnitChange.Find(values, fewestOnEachSide: 2));
    }
}
