using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Spillover.Notebooks;

/// <summary>
/// A <see cref="CellResult"/> on its way back from a worker. It is sent as a line with its length, and then that many
/// bytes of JSON. The data of a figure can be megabytes long, so it is never made into a string on the way.
/// </summary>
internal sealed record WorkerReply(JsonObject[] Outputs, string? Error, IReadOnlyList<string> Trace, bool HasPackages)
{
    /// <summary>Starts the line, since a program that a cell runs writes to the same output.</summary>
    private static ReadOnlySpan<byte> Mark => "\u0001reply "u8;

    /// <summary>The next reply, or null if the stream ends first.</summary>
    public static WorkerReply? ReadFrom(Stream stream)
    {
        var line = new List<byte>();
        for (int next; (next = stream.ReadByte()) >= 0;)
        {
            var text = CollectionsMarshal.AsSpan(line);
            if (next != '\n')
            {
                line.Add((byte)next);
            }
            else if (text.StartsWith(Mark) && int.TryParse(text[Mark.Length..], out var length))
            {
                var json = new byte[length];
                var isWhole = stream.ReadAtLeast(json, length, throwOnEndOfStream: false) == length;
                return isWhole ? JsonSerializer.Deserialize<WorkerReply>(json) : null;
            }
            else
            {
                line.Clear();
            }
        }

        return null;
    }

    public void WriteTo(Stream stream)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(this);
        stream.Write([(byte)'\n', .. Mark, .. Encoding.ASCII.GetBytes($"{json.Length}\n")]);
        stream.Write(json);
    }
}
