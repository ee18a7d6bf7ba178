using System.Text;
using Spillover.Cli;

// Console.Out flushes at every call, which is far too slow for a table of millions of rows.
var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), bufferSize: 1 << 16) { NewLine = "\n" };
return await CommandLine.RunAsync(args, output, Console.Error, errorIsTerminal: !Console.IsErrorRedirected);
