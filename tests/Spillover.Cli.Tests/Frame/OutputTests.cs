namespace Spillover.Cli.Tests;

public class OutputTests
{
    [Fact]
    public void Json_has_words_for_enumerations_and_null_for_NaN()
    {
        var json = Json.Format(new { LeadingReal = 0.1 + 0.2, Period = double.NaN, Day = DayOfWeek.Friday });
        Assert.Equal(
            "{\n  \"leadingReal\": 0.30000000000000004,\n  \"period\": null,\n  \"day\": \"friday\"\n}\n", json);
    }

    [Fact]
    public void Table_aligns_numbers_right_and_text_left() =>
        Assert.Equal("        x  day\n0.3333333  friday\n       12  -\n",
            Display.TextTable.Format(["x", "day"], [[1 / 3.0, DayOfWeek.Friday], [12, "-"]]));

    [Fact]
    public void Failed_write_leaves_the_old_file_and_nothing_else()
    {
        using var folder = new TemporaryFolder();
        var path = folder.Write("marks.csv", "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.Write("half"u8);
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));

        AtomicFile.Write(path, "new");
        Assert.Equal("new", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }
}
