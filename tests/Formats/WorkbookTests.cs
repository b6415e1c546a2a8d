using System.IO.Compression;
using CsCheck;
using Pipeline.Formats.Grids;
using Pipeline.Formats.Workbooks;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Tests.Formats;

/// <summary>Workbooks as programs other than Excel write them. The XML is written out here, by ECMA-376.</summary>
public sealed class WorkbookTests : IDisposable
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string CalculateOnOpening = "<calcPr fullCalcOnLoad='1'/>";

    private const string Zero = "<c><f>1-1</f><v>0</v></c>";
    private const string Four = "<c><f>2+2</f><v>4</v></c>";
    private const string NoValue = "<c><f>2+2</f><v/></c>";
    private const string NoText = "<c t='str'><f>2+2</f></c>";

    private readonly Workspace space = new();

    public void Dispose() => space.Dispose();

    [Fact]
    public void LibreOffices_dates_from_1904_are_not_four_years_early() =>
        Assert.Equal(
            ["2019-07-14", "2019-07-15", "2019-07-16"],
            Cells(RunSaved("dates-1904-true").Succeeded().Table("table", "data").Columns[0])
        );

    [Fact]
    public void A_date_that_has_lost_its_format_counts_from_the_workbooks_own_day_0()
    {
        space.Write("t.xlsx", Xlsx(Rows(Text("date"), Number(42198)), "<workbookPr date1904='true'/>"));

        Assert.Equal(["2019-07-14"], Cells(Ingest("").Succeeded().Table("a", "data").Find("date")));
    }

    [Fact]
    public void Empty_cells_with_a_format_do_not_count_towards_the_limit()
    {
        var run = RunSaved("formatted-empty-cell").Succeeded();

        Assert.Equal(["10", "100", "10"], Cells(run.Table("counts", "data").Find("count")));
        Assert.Equal(120, run.Table("auc", "auc").Find("trapezoidal").ToNumbers().Single(), 1e-9);
    }

    [Fact]
    public void Zeros_saved_in_place_of_results_are_refused() =>
        Assert.Contains(
            "formulas.xlsx, row 2, column 'b': the formula here was never calculated, so its value is unknown. "
                + "Open the workbook in Excel and save it",
            RunSaved("formulas-not-calculated").Refused()
        );

    [Fact]
    public void A_date_is_the_same_day_however_its_system_is_declared() =>
        Gen.Select(Property.OneOf("1", "true", "0", "false"), Gen.OneOf(Gen.Int[0, 70], Gen.Int[0, 60_000]))
            .Holds(
                example =>
                {
                    var (flag, days) = example;
                    var day = new DateOnly(1904, 1, 1).AddDays(days);
                    var dayZero = flag is "1" or "true" ? new DateOnly(1904, 1, 1) : new DateOnly(1899, 12, 30);
                    var cell = $"<c s='1'><v>{day.DayNumber - dayZero.DayNumber}</v></c>";

                    var table = Read(Xlsx(Rows(Text("day"), cell), $"<workbookPr date1904='{flag}'/>"));

                    Assert.Equal(day, table.Columns[0][0]);
                },
                60
            );

    [Fact]
    public void Empty_cells_with_a_format_change_nothing_wherever_they_lie() =>
        Gen.Select(Gen.Int[3, 1_048_576], Property.OneOf("A", "C", "CZ", "XFD"))
            .Holds(
                example =>
                {
                    var (row, column) = example;
                    var formatted = $"<row r='{row}'><c r='{column}{row}' s='1'/></row>";

                    var table = Read(Xlsx(Rows(Text("n"), Number(7)) + formatted));

                    Assert.Equal(["7"], Cells(table.Columns.Single()));
                },
                30
            );

    [Fact]
    public void Saved_results_are_unknown_only_if_absent_or_if_nothing_shows_a_calculation() =>
        Gen.Select(Property.OneOf(Zero, Four, NoValue, Number(0)).Array[1, 4], Gen.Bool)
            .Holds(
                example =>
                {
                    var (cells, asks) = example;
                    var rows = cells.Select((cell, i) => Number(2000 + i) + cell).Prepend(Text("year") + Text("n"));
                    var reading = new Reading();

                    Read(Xlsx(Rows([.. rows]), asks ? CalculateOnOpening : ""), reading);

                    var hasOnlyZeros = cells.Contains(Zero) && !cells.Contains(Four);
                    Assert.Equal(cells.Contains(NoValue) || (asks && hasOnlyZeros), reading.Unread.Count > 0);
                },
                100
            );

    [Theory]
    [InlineData(NoValue, "")]
    [InlineData(NoText, "")]
    [InlineData(Zero, CalculateOnOpening)]
    public void A_formula_never_calculated_is_refused_only_where_it_is_used(string formula, string workbook)
    {
        var rows = Rows(
            Text("year") + Text("n") + Text("Twice"),
            Number(2018) + Number(1) + Number(2),
            Number(2019) + Number(2) + formula
        );
        space.Write("t.xlsx", Xlsx(rows, workbook));

        Assert.Contains("row 3, column 'Twice': the formula here was never", Ingest("").Refused());
        Assert.Contains("row 3, column 'Twice'", Ingest("range: 'B:C', rename: { twice: x }, select: x").Refused());
        Ingest("select: [year, n]").Succeeded();
        Ingest("filter: { year: 2018 }").Succeeded();
        Ingest("drop_rows: 3").Succeeded();
        Ingest("range: 'A:B'").Succeeded();
    }

    [Fact]
    public void A_total_that_was_never_calculated_is_left_out_like_any_total()
    {
        var rows = Rows(Text("stream") + Text("n"), Text("a") + Number(1), Text("b") + Number(2), Text("Total") + Zero);
        space.Write("t.xlsx", Xlsx(rows, CalculateOnOpening));

        Assert.Equal(2, Ingest("").Succeeded().Table("a", "data").RowCount);
    }

    [Fact]
    public void A_column_of_zeros_among_real_results_is_read_with_a_warning()
    {
        space.Write("t.xlsx", Xlsx(Rows(Text("live") + Text("dead"), Four + Zero), CalculateOnOpening));

        var findings = Ingest("").Succeeded().Findings("a", "saved-results");

        Assert.Contains(findings, finding => finding.Contains("'dead'") && finding.Contains("may never have been"));
    }

    [Theory]
    [InlineData("<c t='b'><v>true</v></c>", "true")]
    [InlineData("<c t='b'><v>0</v></c>", "false")]
    [InlineData("<c t='e'><v>#DIV/0!</v></c>", "#DIV/0!")]
    [InlineData("<c t='d' s='1'><v>2019-07-14T00:00:00Z</v></c>", "2019-07-14")]
    [InlineData("<c t='d'><v>2019-07-14</v></c>", "2019-07-14")]
    [InlineData(
        "<c t='inlineStr'><is><r><t xml:space='preserve'>Red </t></r><r><t>Creek</t></r></is></c>",
        "Red Creek"
    )]
    [InlineData("<c t='inlineStr'><is><t>鮭</t><rPh sb='0' eb='1'><t>サケ</t></rPh></is></c>", "鮭")]
    [InlineData("<c t='str'><f>A1</f><v/></c>", null)]
    [InlineData("<c><v>1.5E+3</v></c>", "1500")]
    public void Each_way_to_store_a_cell_gives_its_value(string cell, string expected) =>
        Assert.Equal(expected, Read(Xlsx(Rows(Text("n") + Text("x"), Number(1) + cell))).Find("x").Text(0));

    [Fact]
    public void Rows_stored_out_of_order_are_refused()
    {
        space.Write("t.xlsx", Xlsx($"<row r='1'>{Text("n")}</row><row r='3'>{Four}</row><row r='2'>{Zero}</row>"));

        Assert.Contains("cell A2 is stored in an unusual way", Ingest("").Refused());
    }

    [Fact]
    public void Another_kind_of_zip_file_is_told_how_to_be_saved()
    {
        space.Write("t.xlsx", Zip(new() { ["content.xml"] = "<document/>" }));

        Assert.Contains("it is an ods, xlsb or other zip file. Save the table as xlsx or CSV.", Ingest("").Refused());
    }

    private static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";

    private static string Number(int number) => $"<c><v>{number}</v></c>";

    private static string Rows(params string[] rows) => string.Concat(rows.Select(cells => $"<row>{cells}</row>"));

    private static List<string> Cells(Column column) => [.. Enumerable.Range(0, column.Length).Select(column.Text)];

    private static Table Read(byte[] xlsx, Reading reading = null) =>
        WorkbookReader.Read(new InputFile(xlsx), new Dialect(), reading ?? new Reading()).Table;

    /// <summary>A workbook of one sheet, in which style 1 is a date.</summary>
    private static byte[] Xlsx(string rows, string settings = "") =>
        Zip(
            new()
            {
                ["xl/workbook.xml"] = $"""
                <workbook xmlns='{Main}' xmlns:r='{Links}'>
                  {settings}<sheets><sheet name='S' sheetId='1' r:id='a'/></sheets>
                </workbook>
                """,
                ["xl/_rels/workbook.xml.rels"] = $"""
                <Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>
                  <Relationship Id='a' Type='{Links}/worksheet' Target='worksheets/sheet1.xml'/>
                </Relationships>
                """,
                ["xl/styles.xml"] = $"""
                <styleSheet xmlns='{Main}'>
                  <cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/></cellXfs>
                </styleSheet>
                """,
                ["xl/worksheets/sheet1.xml"] = $"<worksheet xmlns='{Main}'><sheetData>{rows}</sheetData></worksheet>",
            }
        );

    private static byte[] Zip(Dictionary<string, string> parts)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (path, xml) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry(path).Open());
                writer.Write(xml);
            }
        }

        return bytes.ToArray();
    }

    private Finished RunSaved(string folder)
    {
        space.CopyIn(Repository.File($"tests/Formats/Files/{folder}"), ".");
        return space.Run("pipeline.yaml");
    }

    private Finished Ingest(string settings) =>
        space.RunText($"stages: {{ a: {{ uses: ingest, with: {{ file: t.xlsx, {settings} }} }} }}");
}
