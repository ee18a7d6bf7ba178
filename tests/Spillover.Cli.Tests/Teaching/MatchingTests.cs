using System.IO.Compression;

namespace Spillover.Cli.Tests;

/// <summary>Whose each file in a download is taken to be. No code is run.</summary>
public sealed class MatchingTests : IDisposable
{
    private const string ClassList = """
        Student,ID,SIS User ID,SIS Login ID,Section
        "Müller, Zoë",71,s1001,zoe.m@x.edu,A
        "Li, Wei",72,s1002,wl2@x.edu,A
        "Li, Wei",73,s1003,wl3@x.edu,A
        "Lee, Ann",74,s1004,al4@x.edu,A
        "Lee, Mary Ann",75,s1005,ml5@x.edu,A
        "Søby-O'Neil, Łukasz",76,1,ls6@x.edu,A
        """;

    private static readonly Assignment Set = new(Homework.Master());

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Zoë Müller_9001_assignsubmission_file_/homework.ipynb", "s1001")]
    [InlineData("Zoe\u0308 Mu\u0308ller_9001_assignsubmission_file/homework (1).ipynb", "s1001")]
    [InlineData("Muller Zoe_72_assignsubmission_file_work.ipynb", "s1001")]
    [InlineData("Participant_9001_assignsubmission_file/homework.ipynb", "s1001")]
    [InlineData("müllerzoë_LATE_71_555_homework-1.ipynb", "s1001")]
    [InlineData("mllerzo_71_555_homework.ipynb", "s1001")]
    [InlineData("liwei_73_555_homework.ipynb", "s1003")]
    [InlineData("Wei Li_9003_assignsubmission_file/homework.ipynb", "s1003")]
    [InlineData("Mary Ann Lee final.ipynb", "s1005")]
    [InlineData("Lukasz Soby-ONeil/homework.ipynb", "1")]
    [InlineData("ZOE.M@x.edu/homework.ipynb", "s1001")]
    [InlineData("S1004 (1).ipynb", "s1004")]
    [InlineData("homework (1).ipynb", "s1004")]
    [InlineData("week 1/homework-s1004.ipynb", "s1004")]
    public void File_is_matched_by_its_path_and_its_copy(string name, string id)
    {
        var entry = Assert.Single(Match((name, id)), entry => entry.File is not null);
        Assert.Equal((id, $"2027/{id}"), (entry.Student.Id, entry.Seed));
        Assert.Empty(entry.Doubts);
    }

    [Theory]
    [InlineData("Ann Lee_9004_assignsubmission_file/homework-s1001.ipynb", "s1001", "s1004", "issued to Müller, Zoë")]
    [InlineData("liwei_73_555_homework.ipynb", "s1002", "s1003", "issued to Li, Wei (s1002)")]
    [InlineData("Bo Chen_9009_assignsubmission_file/homework.ipynb", "s1001", "s1001", "'Bo Chen', who is not on")]
    [InlineData("s1001 and s1004.ipynb", "s1001", "s1001", "could mean")]
    [InlineData("Wei Li.ipynb", "s1001", "Wei Li", "could mean Li, Wei (s1002) or Li, Wei (s1003)")]
    [InlineData("mine.ipynb", "s9999", "mine", "matches anyone")]
    public void Doubtful_file_asks_for_a_look(string name, string copy, string row, string doubt)
    {
        var entry = Assert.Single(Match((name, copy)), entry => entry.File is not null);
        Assert.Equal(row, entry.Student.Id);
        Assert.Contains(doubt, Assert.Single(entry.Doubts));
        Assert.Equal("review", new MarkSheet(Set, entry).Status);
    }

    [Fact]
    public void Namesakes_who_hand_in_one_copy_are_not_taken_for_one_student()
    {
        var entries = Match(
            ("Wei Li_9002_assignsubmission_file/homework.ipynb", "s1002"),
            ("Wei Li_9003_assignsubmission_file/homework.ipynb", "s1002"));
        Assert.Equal([1, 1], entries.Where(entry => entry.File is not null).Select(entry => entry.Doubts.Count));
        Assert.Contains("may be theirs", entries.Single(entry => entry.Student.Id == "s1003").Remarks[0]);
    }

    [Theory]
    [InlineData("s1004 (2).ipynb", "s1004 (10).ipynb")]
    [InlineData("s1004.ipynb", "s1004 (1).ipynb")]
    [InlineData("s1004.ipynb", "s1004-Copy1.ipynb")]
    [InlineData("leeann_74_999_homework.ipynb", "leeann_LATE_74_1000_homework.ipynb")]
    public void Latest_of_several_files_is_marked_and_named(string earlier, string later)
    {
        var entry = Assert.Single(Match((later, "s1004"), (earlier, "s1004")), entry => entry.File is not null);
        Assert.EndsWith(later, entry.File!.Path);
        Assert.Contains($"{later} was marked, and not {folder.PathOf("download.zip")}/{earlier}", entry.Remarks[0]);
    }

    [Theory]
    [InlineData("s1004 (1).ipynb", "s1004", false)]
    [InlineData("leeann_74_555_s1004.ipynb", "s1004", false)]
    [InlineData("s1004/homework (1).ipynb", "s1004", false)]
    [InlineData("Ann Lee_9004_assignsubmission_file/homework.ipynb", "Ann Lee_9004_assignsubmission_file", true)]
    [InlineData("homework (1).ipynb", "homework (1)", true)]
    public void Without_a_list_a_renamed_file_keeps_its_values(string name, string row, bool isDoubted)
    {
        var files = Read(Homework.Zip(folder.PathOf("download.zip"), (name, Homework.Solved("s1004").ToJson())));
        var entry = Assert.Single(Matching.Entries(Set, files, roster: null, "{student}"));
        Assert.Equal((row, "s1004", isDoubted),
            (entry.Student.Id, entry.Seed ?? entry.File!.Seed, entry.Doubts.Count > 0));
    }

    [Fact]
    public void Without_a_list_a_students_own_zip_still_counts()
    {
        Homework.Solved().Save(folder.PathOf("in", "ann.ipynb"));
        Homework.Zip(folder.PathOf("in", "wei.zip"), ("homework.ipynb", Homework.Solved().ToJson()));
        Homework.Zip(folder.PathOf("in", "photos.zip"), ("reef.jpg", ""));

        var files = new Download("homework", hasRoster: false).Read([folder.PathOf("in")]);
        Assert.Equal(["ann", "wei"], Matching.Entries(Set, files, null, null).Select(entry => entry.Student.Id));
    }

    [Fact]
    public void Student_who_hands_in_a_zip_or_a_pdf_is_not_absent()
    {
        const string Own = "Ann Lee_9004_assignsubmission_file";
        Directory.CreateDirectory(folder.PathOf("in", Own));
        Homework.Zip(folder.PathOf("in", Own, "all.zip"),
            ("homework-s1004.ipynb", Homework.Solved("2027/s1004").ToJson()),
            ("homework-s1005.ipynb", Homework.Copy("2027/s1005").ToJson()),
            ("__MACOSX/._homework-s1004.ipynb", "junk"));
        Homework.Zip(folder.PathOf("in", "liwei_72_555_work.zip"), ("../up.ipynb", ""));
        folder.Write("in/müllerzoë_71_556_work.pdf", "%PDF");

        var entries = Match(folder.PathOf("in")).ToDictionary(entry => entry.Student.Id);
        Assert.EndsWith("all.zip/homework-s1004.ipynb", entries["s1004"].File!.Path);
        Assert.Empty(entries["s1004"].Doubts);
        Assert.Contains("is not a notebook", entries["s1001"].File!.Problem);
        Assert.Contains("'../up.ipynb' points outside", entries["s1002"].File!.Problem);
        Assert.Null(entries["s1005"].File);
    }

    [Theory]
    [InlineData("../homework.ipynb")]
    [InlineData("a/../../homework.ipynb")]
    [InlineData("..\\homework.ipynb")]
    [InlineData("/homework.ipynb")]
    [InlineData("C:\\homework.ipynb")]
    public void Entry_that_points_outside_is_refused_by_name(string name)
    {
        var zip = Homework.Zip(folder.PathOf("download.zip"), (name, ""));
        Assert.Contains($"'{name}' points outside", Assert.Throws<InputException>(() => Read(zip)).Message);
    }

    [Fact]
    public void Zip_that_is_too_large_or_damaged_is_refused_by_name()
    {
        var zip = folder.PathOf("download.zip");
        using (var archive = ZipFile.Open(zip, ZipArchiveMode.Create))
        using (var entry = archive.CreateEntry("huge.bin", CompressionLevel.Fastest).Open())
        {
            var megabyte = new byte[1 << 20];
            for (var count = 0; count <= Download.MaxZipMegabytes; count++)
            {
                entry.Write(megabyte);
            }
        }

        Assert.Contains("'huge.bin', it passes the limit", Assert.Throws<InputException>(() => Read(zip)).Message);
        File.WriteAllText(zip, "PK");
        Assert.Contains("download.zip cannot be read", Assert.Throws<InputException>(() => Read(zip)).Message);
    }

    private static List<SubmissionFile> Read(string path) => new Download("homework", hasRoster: true).Read([path]);

    private List<Entry> Match(params (string Name, string Copy)[] files) => Match(Homework.Zip(
        folder.PathOf("download.zip"),
        files.Select(file => (file.Name, Homework.Solved($"2027/{file.Copy}").ToJson()))));

    private List<Entry> Match(string download) =>
        Matching.Entries(Set, Read(download), Roster.Load(folder.Write("class.csv", ClassList)), "2027");
}
