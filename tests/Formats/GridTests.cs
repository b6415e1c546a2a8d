using System.Globalization;
using CsCheck;
using Pipeline.Formats;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Formats;

/// <summary>How the rows and the decimal marks of a text are guessed.</summary>
public class GridTests
{
    private const string Bear = "stream,date,count\nBear,2019-07-05,10\nBear,2019-07-15,100\n";
    private const string BearRead = "stream,date,count|Bear,2019-07-05,10|Bear,2019-07-15,100";

    private static readonly Gen<string> Delimiters = Property.OneOf(",", ";", "\t");

    [Theory]
    [InlineData(Bear + "#2 Slough,2019-07-05,NA\n", BearRead + "|#2 Slough,2019-07-05,")]
    [InlineData(Bear + "Total Creek,2019-07-05,7\n", BearRead + "|Total Creek,2019-07-05,7")]
    [InlineData("line,n\neven,1\nodd,\n", "line,n|even,1|odd,")]
    [InlineData("stream,n\nBear,1\nElk Creek,\n", "stream,n|Bear,1|Elk Creek,")]
    [InlineData("year,catch\n1950,1\n1951,\n1952,3\n1953,\n", "year,catch|1950,1|1951,|1952,3|1953,")]
    [InlineData("year,a,b\n1950,1,2\n1951,,\n1952,1,2\n", "year,a,b|1950,1,2|1951,,|1952,1,2")]
    [InlineData("stream,day,n\nBear,,\n,1,2\n,2,3\n", "stream,day,n|Bear,,|,1,2|,2,3")]
    [InlineData("# year,catch\n1950,1\n", "year,catch|1950,1")]
    [InlineData("# year catch\n1950 1\n1951 2\n", "year,catch|1950,1|1951,2")]
    [InlineData("#,stream,n\n1,Bear,5\n2,Elk,6\n", "#,stream,n|1,Bear,5|2,Elk,6")]
    [InlineData("#stream,n\n#2 Slough,5\nElk,6\nBear,7\n", "stream,n|#2 Slough,5|Elk,6|Bear,7")]
    public void A_row_shaped_like_the_data_or_the_header_is_kept_without_remark(string text, string expected)
    {
        var reading = new Reading();

        Assert.Equal(expected, Flat(Read(text, reading)));
        Assert.Empty(reading.Findings);
    }

    [Theory]
    [InlineData(Bear + "* Counted from the air, in fog,\n", BearRead, Severity.Note)]
    [InlineData(Bear + "Elk,,\nElk,2019-07-05,7\n", BearRead + "|Elk,2019-07-05,7", Severity.Note)]
    [InlineData(Bear + "2020\nBear,2020-07-05,7\n", BearRead + "|Bear,2020-07-05,7", Severity.Note)]
    [InlineData(Bear + "stream,date,count\nElk,2019-07-05,7\n", BearRead + "|Elk,2019-07-05,7", Severity.Note)]
    [InlineData("2019,,\n" + Bear, BearRead, Severity.Note)]
    [InlineData("# by stream, date, count\n" + Bear, BearRead, Severity.Note)]
    [InlineData("# a, b, c\nstock,1990,1991\nCod,1,2\nLing,3,4\n", "stock,1990,1991|Cod,1,2|Ling,3,4", Severity.Note)]
    [InlineData("stream,n\nBear,1\nAll are preliminary,\n", "stream,n|Bear,1", Severity.Note)]
    [InlineData(Bear + "\uFEFFStream,Date,Count,\nElk,2019-07-05,7\n", BearRead + "|Elk,2019-07-05,7", Severity.Note)]
    [InlineData("# year,n\n1950,1\n1951,2\n# year,n\n1952,3\n", "year,n|1950,1|1951,2|1952,3", Severity.Note)]
    [InlineData(Bear + "#Bear,2019-07-25,9999\n", BearRead, Severity.Warning)]
    [InlineData(Bear + "# Bear,2019-07-25,9999\n", BearRead, Severity.Warning)]
    [InlineData(Bear + "Total,,110\n", BearRead, Severity.Warning)]
    [InlineData(Bear + "Source:,DFO,2019\n", BearRead, Severity.Warning)]
    [InlineData("year,n\n1950,1\n*1951,2\n", "year,n|1950,1", Severity.Warning)]
    [InlineData("day,n\n1,5\nElk Creek,\n1,7\n", "day,n|1,5|1,7", Severity.Warning)]
    public void A_row_that_is_left_out_is_reported_as_gravely_as_its_loss(string text, string kept, Severity severity)
    {
        var reading = new Reading();

        Assert.Equal(kept, Flat(Read(text, reading)));
        Assert.Equal(
            ("rows-left-out", severity),
            reading.Findings.Select(found => (found.Code, found.Severity)).Single()
        );
    }

    [Fact]
    public void Full_rows_are_data_and_a_header_is_the_header_whatever_they_start_with()
    {
        var names = Property.OneOf("#2 Slough", "* Bear", "†Elk", "Total Creek", "Mean", "Sum 2", "Alder");
        Gen.Select(names.Array[1, 5], Property.OneOf("", "#", "# ", null), Delimiters)
            .Holds(sample =>
            {
                var (others, sign, delimiter) = sample;
                string[] streams = [.. others, "Cedar", "Cedar", .. others.Select(name => name + "0")];
                var rows = streams.Select((name, row) => $"{name},2019-07-{row + 10},{row % 2 * 1000 + 7}\n");
                var header = sign is null ? "" : $"{sign}stream,date,count\n";
                var dialect = new Dialect { Columns = sign is null ? ["stream", "date", "count"] : null };
                var text = (header + string.Concat(rows)).Replace(",", delimiter, StringComparison.Ordinal);

                Assert.Equal(streams, DelimitedReader.Read(text, dialect, new Reading()).Table.Texts("stream"));
            });
    }

    [Fact]
    public void Spacers_change_no_table() =>
        Gen.Select(Property.OneOf("", "{0},,,\n", ",Creek {0},,\n", "{0}\n").Array[1, 4], Delimiters)
            .Holds(
                sample =>
                {
                    var (spacers, delimiter) = sample;
                    var plain = "year,stream,day,n\n";
                    var spaced = plain;
                    foreach (var (index, spacer) in spacers.Index())
                    {
                        var year = 2000 + index;
                        var block = $"{year},Creek {year},200,5\n{year},Creek {year},210,\n";
                        plain += block;
                        spaced += string.Format(CultureInfo.InvariantCulture, spacer, year) + block;
                    }

                    var reading = new Reading();
                    var table = Read(spaced.Replace(",", delimiter, StringComparison.Ordinal), reading);

                    Assert.Equal(Flat(Read(plain)), Flat(table));
                    Assert.Equal(
                        spaced == plain ? [] : [Severity.Note],
                        reading.Findings.Select(found => found.Severity)
                    );
                },
                cases: 200
            );

    [Theory]
    [InlineData("date,n\n2019-07-05,\"1,460\"\n2019-07-15,60\n", 1460, "thousands")]
    [InlineData("date\tn\n7/15/2019\t1,461\n7/25/2019\t60\n", 1461, "three-decimals")]
    [InlineData("n\treaches\n1,460\t1,2\n2,5\t2,3\n3,5\t3,4\n", 1.46, "decimal-comma")]
    [InlineData("n;t\n1,460;12,5\n2,000;11,5\n3,250;9,5\n", 1.46, "decimal-comma")]
    [InlineData("n;t\n1,460;12,5\n2;11,5\n3;9,5\n", 1.46, "borrowed-decimal-mark decimal-comma")]
    [InlineData("n\tt\n1.460\t12.5\n60\t11.5\n", 1.46, "borrowed-decimal-mark")]
    [InlineData("n,r\n\"1,460\",\"1,2\"\n9,\"2,3\"\n8,\"1,5\"\n7,\"1,2,3\"\n", 1460, "thousands")]
    [InlineData("n\tr\n1,460\t1,5\n2,500\t2,7\n3,400\t3,9\n", 1.46, "borrowed-decimal-mark decimal-comma")]
    [InlineData(
        "n\td\tt\n1,460\t7/15/19\t9,5\n2,500\t\t8,5\n3,400\t\t7,5\n",
        1.46,
        "borrowed-decimal-mark decimal-comma"
    )]
    public void An_ambiguous_mark_is_never_settled_against_a_sign_in_silence(string text, double first, string codes)
    {
        var reading = new Reading();

        Assert.Equal(first, Read(text, reading).Numbers("n")[0]);
        Assert.Equal(codes, string.Join(' ', reading.Findings.Select(finding => finding.Code)));
    }

    [Fact]
    public void A_column_of_lists_never_turns_thousands_into_fractions_without_a_warning()
    {
        var rows = Gen.Select(Gen.Int[1, 99_999], Property.OneOf("1", "1,2", "2,3", "1,3", "1,2,3")).Array[1, 8];
        Gen.Select(rows, Delimiters)
            .Holds(sample =>
            {
                var (surveys, delimiter) = sample;
                var counts = surveys.Select(survey => survey.Item1.ToString("N0", CultureInfo.InvariantCulture));
                var lines = counts.Zip(surveys, (count, survey) => $"\"{count}\"{delimiter}\"{survey.Item2}\"\n");
                var text = $"n{delimiter}reaches\n{string.Concat(lines)}";
                var reading = new Reading();
                try
                {
                    var isRight = Read(text, reading)
                        .Numbers("n")
                        .SequenceEqual(surveys.Select(row => 1.0 * row.Item1));
                    Assert.True(isRight || reading.Findings.Exists(finding => finding.Severity == Severity.Warning));
                }
                catch (TableFormatException fault)
                {
                    Assert.Contains("'decimal: point'", fault.Message);
                }
            });
    }

    /// <summary>The files are written as R's manual describes write.table, whose default escapes a quote.</summary>
    [Fact]
    public void What_write_table_writes_is_read_back()
    {
        var rows = Gen.Select(Property.OneOf("ok", "6\" deep", "a \"b\"", "x, y"), Gen.Int[0, 99].Nullable()).Array[
            1,
            5
        ];
        var rowNames = Property.OneOf(null, "{0}", "Creek {0}", "200{0}");
        Gen.Select(rows, rowNames, Property.OneOf(" ", "\t", ";", ","), Property.OneOf("NA", ""), Gen.Bool)
            .Holds(sample =>
            {
                var (drawn, rowName, separator, missing, escapes) = sample;
                (string Note, int? Count)[] written = [.. drawn, ("end", 5)];
                string Quoted(string text) =>
                    $"\"{text.Replace("\"", escapes ? "\\\"" : "\"\"", StringComparison.Ordinal)}\"";
                string Name(int row) =>
                    rowName is null
                        ? ""
                        : Quoted(string.Format(CultureInfo.InvariantCulture, rowName, row)) + separator;
                var lines = written.Select(
                    (row, index) =>
                        Name(index + 1) + string.Join(separator, 1990, Quoted(row.Note), row.Count as object ?? missing)
                );
                var header = string.Join(separator, Quoted("year"), Quoted("note"), Quoted("count"));

                var table = Read(string.Join('\n', lines.Prepend(header)) + "\n");

                Assert.Equal(written.Select(row => row.Note), table.Texts("note"));
                Assert.Equal(written.Select(row => row.Count ?? double.NaN), table.Numbers("count"));
            });
    }

    [Theory]
    [InlineData("\"name\",\"value\"\n\"x\",1,5\n\"y\",2,5\n")]
    [InlineData("stream count\nBear Creek 10\nElk Creek 5\n")]
    public void An_extra_cell_that_may_be_no_row_name_is_refused(string text) =>
        Assert.Throws<TableFormatException>(() =>
            DelimitedReader.Read(text, new() { Delimiter = text[0] == '"' ? null : Delimiter.Whitespace }, new())
        );

    [Theory]
    [InlineData("'a' 'b' 'c'\n'1' 5 6 \n'2' 7 8 \n", "a,b,c|5,6,|7,8,")]
    [InlineData("'a' 'b' 'c'\n'1' 5  6\n'2' 7 8 \n", "a,b,c|5,,6|7,8,")]
    [InlineData("'a','b','c'\n'1',5,6,\n'2',7,8,\n", "a,b,c|5,6,|7,8,")]
    [InlineData("'a'\t'b'\t'c'\n'1'\t5\t\t6\n'2'\t7\t8\t\n", "a,b,c|5,,6|7,8,")]
    [InlineData("a b\n1 5 6\n2 7 8\n", "a,b|5,6|7,8")]
    [InlineData("'id','n'\n'1','5',\n'2','7',\n", "id,n|1,5|2,7")]
    [InlineData("'stream' 'n'\n'Bear'  5\n'Elk'   7\n", "stream,n|Bear,5|Elk,7")]
    [InlineData("stream name\nBear Creek 2\nElk Creek 3\n", "stream name|Bear Creek 2|Elk Creek 3")]
    public void Row_numbers_and_empty_cells_shift_no_column(string text, string expected) =>
        Assert.Equal(expected, Flat(Read(text.Replace('\'', '"'))));

    [Theory]
    [InlineData("'a' 'b'\n'Bear' 5 \n'Elk' 7 \n")]
    [InlineData("'a'\t'b'\n'Bear'\t5\t\n'Elk'\t7\t\n")]
    public void Row_names_before_an_empty_last_column_earn_a_warning(string text)
    {
        var reading = new Reading();

        Read(text.Replace('\'', '"'), reading);

        Assert.Equal(("row-names", Severity.Warning), reading.Findings.Select(at => (at.Code, at.Severity)).Single());
    }

    [Theory]
    [InlineData("year n\nBear 2001 10\nElk 2002 30\n")]
    [InlineData("year\tn\nBear\t2001\t10\nElk\t2002\t30\n")]
    public void Unquoted_row_names_are_refused_with_settings_that_read_them(string text)
    {
        var refusal = Assert.Throws<TableFormatException>(() => Read(text));
        var advised = new Dialect { SkipRows = 1, Columns = ["row_name", "year", "n"] };

        Assert.Contains("'skip_rows: 1' and 'columns: [row_name, year, n]'", refusal.Message);
        Assert.Equal([10, 30], DelimitedReader.Read(text, advised, new Reading()).Table.Numbers("n"));
    }

    [Fact]
    public void A_backslash_that_ends_a_cell_escapes_nothing() =>
        Assert.Equal([@"C:\data\"], Read("folder,n\n\"C:\\data\\\",1\n").Texts("folder"));

    [Fact]
    public void Line_ends_within_cells_change_no_table() =>
        Gen.Select(Gen.String[Gen.Char["a \n"], 0, 6], Property.OneOf("\r\n", "\r", "\r\r\n"))
            .Holds(
                sample =>
                {
                    var (inner, end) = sample;
                    var text = $"\"x{inner}y\",n\n\"p{inner}q\",1\n".Replace("\n", end, StringComparison.Ordinal);

                    Assert.Equal($"x{inner}y,n|p{inner}q,1", Flat(Read(text)));
                },
                cases: 200
            );

    private static Table Read(string text, Reading reading = null) =>
        DelimitedReader.Read(text, new Dialect(), reading ?? new Reading()).Table;

    /// <summary>A table on one line, with a bar between its rows.</summary>
    private static string Flat(Table table)
    {
        var header = string.Join(',', table.Columns.Select(column => column.Name));
        var rows = table.Rows().Select(row => string.Join(',', table.Columns.Select(column => column.Text(row.Index))));
        return string.Join('|', rows.Prepend(header));
    }
}
