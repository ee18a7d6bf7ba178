// Every notebook starts with `#!import setup.csx`, which loads the library from bin/ beside this file.
if (!System.IO.File.Exists("bin/Spillover.Display.dll"))
{
    throw new System.IO.FileNotFoundException(
        "The Spillover library is not built yet. Run `dotnet build -c Release` at the top of the repository, then run this cell again.");
}

#!csharp
#r "bin/FSharp.Core.dll"
#r "bin/DynamicObj.dll"
#r "bin/Plotly.NET.dll"
#r "bin/Plotly.NET.CSharp.dll"
#r "bin/Deedle.dll"
#r "bin/MathNet.Numerics.dll"
#r "bin/Spillover.dll"
#r "bin/Spillover.Display.dll"

using Deedle;
using Plotly.NET.CSharp;
using Spillover;
using Spillover.Display;
using static Spillover.Claims;
using Interactive = Microsoft.DotNet.Interactive;

// This script must not name a Plotly.NET or Deedle type: they can load only after this call.
NotebookSetup.Initialise(
    show: value =>
    {
        // The kernel's own Display().Update() changes the id, so its updates never reach the output.
        var (cell, id) = (Interactive.KernelInvocationContext.Current, Guid.NewGuid().ToString());
        var format = (object shown) => Interactive.Formatting.FormattedValue.CreateManyFromObject(shown);
        cell?.Publish(new Interactive.Events.DisplayedValueProduced(value, cell.Command, format(value), id));
        return next => cell?.Publish(new Interactive.Events.DisplayedValueUpdated(next, id, cell.Command, format(next)));
    },
    interruption: () => Interactive.KernelInvocationContext.Current?.CancellationToken ?? default);
