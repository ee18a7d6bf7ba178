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

// This script must not name a Plotly.NET or Deedle type: they can load only after this call.
NotebookSetup.Initialise(
    value => { var shown = value.Display(); return next => shown.Update(next); },
    () => Microsoft.DotNet.Interactive.KernelInvocationContext.Current?.CancellationToken ?? default);
