using Pipeline.Formats;
using Pipeline.Formats.Columnar;
using Pipeline.Formats.Grids;

namespace Pipeline.Tests.Formats;

/// <summary>Arrow's C++ library wrote these files, in two row groups and with a checksum on each page.</summary>
public class ParquetDamageTests
{
    private static readonly double[] Written = [1111, double.NaN, 3333, 1112, double.NaN, 3333];

    [Theory]
    [InlineData("v1.parquet")]
    [InlineData("v2.parquet")]
    public void A_value_that_fails_its_checksum_is_not_read(string name)
    {
        var content = Content(name);
        Assert.Equal(Written, ParquetTableReader.Read(content, new Reading()).Numbers("count"));

        content[content.AsSpan().IndexOf(BitConverter.GetBytes((short)1111))]++;
        var reading = new Reading();
        ParquetTableReader.Read(content, reading);

        Assert.Contains("damaged", Assert.Single(reading.Unread).Message);
    }

    [Fact]
    public void No_byte_that_is_cleared_loses_rows_unnoticed()
    {
        var whole = Content("v1.parquet");
        for (var place = 0; place < whole.Length; place++)
        {
            var damaged = whole.ToArray();
            damaged[place] = 0;
            var reading = new Reading();
            var rowCount = 0;

            var fault = Record.Exception(() => rowCount = ParquetTableReader.Read(damaged, reading).RowCount);

            var isNoticed = fault is TableFormatException || reading.Unread.Count > 0;
            Assert.True(isNoticed || rowCount == Written.Length, $"Byte {place} leaves {rowCount} rows. {fault}");
        }
    }

    private static byte[] Content(string name) =>
        File.ReadAllBytes(Repository.File($"tests/Formats/Files/checksums/{name}"));
}
