using System.Globalization;
using System.Text;
using CsCheck;
using Pipeline.Formats;
using Pipeline.Formats.Delimited;
using Pipeline.Formats.Grids;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Formats;

public class DelimitedTests
{
    [Fact]
    public void Quoted_text_and_numbers_survive_any_delimiter_and_line_end() =>
        Gen.Select(
                Gen.Select(Gen.String[Gen.Char["ab,;\t\"\n é"], 0, 6], Gen.Double[-1e9, 1e9]).Array[1, 8],
                Gen.Char[",;\t|"],
                Property.OneOf("\n", "\r\n", "\r")
            )
            .Holds(file =>
            {
                var (rows, delimiter, end) = file;
                var lines = rows.Select(row => Line(row.Item1, row.Item2, delimiter));

                var table = DelimitedReader
                    .Read(string.Join(end, lines.Prepend($"name{delimiter}value")), new Dialect(), new Reading())
                    .Table;

                Assert.Equal(rows.Select(row => $"x{row.Item1}x"), table.Texts("name"));
                Assert.Equal(rows.Select(row => row.Item2), table.Numbers("value"));
            });

    [Fact]
    public void Any_text_gives_a_table_or_a_clear_error() =>
        Gen.String[Gen.Char["ab12.,;#\\\"\n\r \t"], 0, 30]
            .Holds(
                text =>
                    Assert.True(
                        Record.Exception(() => DelimitedReader.Read(text, new Dialect(), new Reading()))
                            is null
                                or TableFormatException
                    ),
                20_000
            );

    [Fact]
    public void Names_keep_their_letters_when_some_rows_are_in_the_windows_code_page() =>
        Gen.Select(Property.OneOf("Rivière", "Ålesund", "Bear", "Açu é"), Gen.Bool)
            .Array[1, 6]
            .Holds(
                rows =>
                {
                    (string Name, bool IsUtf8)[] all = [("Rivière", true), .. rows];
                    var bytes = all.SelectMany(row =>
                        (row.IsUtf8 ? Encoding.UTF8 : Encoding.Latin1).GetBytes("\n" + row.Name)
                    );

                    Assert.Equal(
                        string.Concat(all.Select(row => "\n" + row.Name)),
                        TextDecoding.Decode([.. bytes]).Text
                    );
                },
                cases: 100
            );

    [Fact]
    public void Text_that_looks_like_a_formula_stays_text()
    {
        using var text = new StringWriter();

        CsvWriter.Write(
            new Table([
                Column.OfText("=name", ["=1+1", "a,\"b\"", null]),
                Column.OfNumbers("x", [-1.5, 1e-5, double.NaN]),
            ]),
            text
        );

        Assert.Equal("'=name,x\n'=1+1,-1.5\n\"a,\"\"b\"\"\",1E-05\n,\n", text.ToString());
    }

    /// <summary>The text is put between two letters, so that trimming the cell cannot change it.</summary>
    private static string Line(string text, double number, char delimiter)
    {
        var escaped = text.Replace("\"", "\"\"", StringComparison.Ordinal);
        var digits = number.ToString("E16", CultureInfo.InvariantCulture);
        return $"\"x{escaped}x\"{delimiter}{digits}";
    }
}
