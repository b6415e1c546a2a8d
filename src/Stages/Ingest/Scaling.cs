using System.Globalization;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Ingest;

/// <summary>The setting <c>scale</c>, which multiplies columns by constants.</summary>
internal static class Scaling
{
    // Within these limits, a value, a factor and their product are all well inside the range of a decimal.
    private const double SmallestValue = 1e-6;
    private const double SmallestFactor = 1e-9;
    private const double Largest = 1e13;

    public static Table Scale(Table table, IReadOnlyDictionary<string, double> factors)
    {
        foreach (var (name, factor) in factors)
            table = table.WithReplaced(Scaled(table, table.Require(name, $"scale.{name}"), factor));
        return table;
    }

    private static Column Scaled(Table table, Column column, double factor)
    {
        var products = new double?[column.Length];
        for (var row = 0; row < products.Length; row++)
        {
            var value = table.NumberAt(column, row, "scaled");
            products[row] = value is null ? null : Product(value.Value, factor);
        }

        return TableTidying.WholeAsIntegers(Column.OfNumbers(column.Name, products));
    }

    /// <summary>
    /// Multiplies in decimal where that holds both numbers, so that 1.1 times 1000 is exactly the 1100 that a file
    /// would hold.
    /// </summary>
    private static double Product(double value, double factor)
    {
        var isInRange = Math.Abs(value) is > SmallestValue and < Largest && factor is > SmallestFactor and < Largest;
        if (!isInRange || !IsExactAsDecimal(value) || !IsExactAsDecimal(factor))
            return value * factor;

        // Parsing the product's digits gives the nearest double, just as reading them from a file would.
        var product = (decimal)value * (decimal)factor;
        return double.Parse(product.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private static bool IsExactAsDecimal(double number) => (double)(decimal)number == number;
}
