using System.IO.Compression;
using System.Text;
using InfraTwin.Cli.Sheets;
using InfraTwin.Client;
using InfraTwin.Exchange.Sheets;
using InfraTwin.Scans;
using InfraTwin.Silo.Services.Inspections;

namespace InfraTwin.Tests.Pipeline;

public sealed class FindingSheetTests : IDisposable
{
    private const string Read = "2024-06-13 crack Träger 1201 a – b sectionLoss=0.05 width=0.0003";

    private readonly TempFolder _temp = new();

    [Theory]
    [InlineData("utf-8", "date,type,element,code,note,width (mm),section loss (%)\n2024-06-13,crack,Träger,1201,a – b,0.3,5")]
    [InlineData(
        "utf-16",
        "Date\tType\tElement\tCode\tNote\tWidth [cm]\tsectionLoss\r\n6/13/2024\tcrack\tTräger\t1201\ta – b\t0.03\t5 %\r\n"
    )]
    [InlineData(
        "1252",
        "Brücke 7;;\r\rdate;type;element;code;remarks;width_mm;section_loss (%);\r13.06.2024;crack;Träger;1201;\"a – b\";0,3;5;\r;;;\r"
    )]
    public void A_sheet_reads_the_same_however_it_was_saved(string encoding, string text)
    {
        var saved = encoding == "1252" ? CodePagesEncodingProvider.Instance.GetEncoding(1252)! : Encoding.GetEncoding(encoding);
        File.WriteAllText(_temp["f.csv"], text, saved);
        Assert.Equal(Read, Summary(_temp["f.csv"]));
    }

    [Fact]
    public void A_workbook_gives_its_dates_numbers_and_percentages_as_they_are_shown()
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'",
            Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Texts(string cells) => string.Concat(cells.Split(',').Select(text => $"<c t='inlineStr'><is><t>{text}</t></is></c>"));
        (string Name, string Xml)[] parts =
        [
            ("workbook.xml", $"<workbook {Main} xmlns:r='{Office}'><sheets><sheet name='A' sheetId='1' r:id='a'/></sheets></workbook>"),
            ("_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + $"<Relationship Id='a' Type='{Office}/worksheet' Target='a.xml'/>"
                + $"<Relationship Id='s' Type='{Office}/styles' Target='styles.xml'/></Relationships>"),
            ("styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='9'/></cellXfs></styleSheet>"),
            ("a.xml", $"<worksheet {Main}><sheetData><row r='2'>{Texts("type,element,note,date,code,width (mm),section loss (%)")}</row>"
                + $"<row r='3'>{Texts("crack,Träger,a – b")}<c s='1'><v>45456</v></c><c><v>1201</v></c><c><v>0.3</v></c>"
                + "<c s='2'><v>0.05</v></c></row></sheetData></worksheet>"),
        ];
        using (var zip = ZipFile.Open(_temp["f.xlsx"], ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var writer = new StreamWriter(zip.CreateEntry($"xl/{name}").Open());
                writer.Write(xml);
            }
        }

        Assert.Equal(Read, Summary(_temp["f.xlsx"]));

        // A damaged one is read or refused, and nothing else.
        var (whole, random) = (File.ReadAllBytes(_temp["f.xlsx"]), new Random(1));
        for (var i = 0; i < 200; i++)
        {
            var bytes = whole[..(i % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            File.WriteAllBytes(_temp["f.xlsx"], bytes);
            var fault = Record.Exception(() => Sheet.Read(_temp["f.xlsx"], FindingSheet.IsHeader));
            Assert.True(fault is null or InputException, $"{fault}");
        }
    }

    [Theory]
    [InlineData("date,type\n01/02/2024,crack", "may be either of two days")]
    [InlineData("date,type,width\n2024-01-02,crack,0.3", "needs its unit")]
    [InlineData("date,type,area (mm2)\n2024-01-02,crack,\"1,200\"", "without a comma")]
    [InlineData("date,type,x,y\n2024-01-02,crack,1,2", "three numbers")]
    [InlineData("date,type,documents\n2024-01-02,crack,../a.jpg;../b.pdf", "'../b.pdf' is no photo")]
    public void What_is_doubtful_is_refused(string text, string cause)
    {
        File.WriteAllText(_temp["f.csv"], text);
        var sheet = new FindingSheet(Sheet.Read(_temp["f.csv"], FindingSheet.IsHeader).Single(), "");
        sheet.Read(new(default, []), null);
        Assert.Contains(cause, Assert.Single(sheet.Faults).Cause);
    }

    public void Dispose() => _temp.Dispose();

    private static string Summary(string path)
    {
        var sheet = new FindingSheet(Sheet.Read(path, FindingSheet.IsHeader).Single(), "");
        var (date, findings) = Assert.Single(sheet.Read(new NewExamination(default, []), null));
        Assert.Empty(sheet.Faults);
        var finding = Assert.Single(findings);
        var values = Vocabulary.Measurements(finding.Measurements, Assert.Fail).Select(each => $"{each.Name}={each.Number}");
        return $"{date:O} {finding.Type} {finding.Element} {finding.Code} {finding.Note} {string.Join(' ', values)}";
    }
}
