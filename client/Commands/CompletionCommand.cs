using System.CommandLine;

namespace InfraTwin.Cli.Commands;

/// <summary>The scripts ask the program itself what may come next, so they never go out of date. Else they complete file names.</summary>
internal static class CompletionCommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _infratwin() {
              local line="${COMP_LINE:0:COMP_POINT}" word="${COMP_WORDS[COMP_CWORD]}" each
              line="${line#* }"
              COMPREPLY=()
              while read -r each; do
                [[ $each == "$word"* && ( -n $word || $each != [-/]* ) ]] && COMPREPLY+=("$each")
              done < <(infratwin "[suggest:${#line}]" "$line" 2>/dev/null)
            }
            complete -o default -F _infratwin infratwin
            """,
        ["zsh"] = """
            _infratwin() {
              local line="${words[2,CURRENT]}"
              local -a found=(${(f)"$(infratwin "[suggest:${#line}]" "$line" 2>/dev/null)"})
              [[ $PREFIX == -* ]] || found=(${found:#[-/]*})
              compadd -a found || _files
            }
            compdef _infratwin infratwin
            """,
        ["fish"] = """
            function __infratwin
              set -l line (commandline -cp | string replace -r '^\S+\s+' '')
              infratwin "[suggest:"(string length -- "$line")"]" "$line" 2>/dev/null | string match -v '/*'
            end
            complete -c infratwin -a '(__infratwin)'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName infratwin -ScriptBlock {
              param($word, $command, $cursor)
              $length = $cursor - $command.Extent.StartOffset
              $line = "$command".PadRight($length).Substring(0, $length) -replace '^\S+\s+', ''
              infratwin "[suggest:$($line.Length)]" "$line" | Where-Object { $_ -like "$word*" -and ($word -or $_ -notmatch '^[-/]') }
            }
            """,
    };

    public static Command Create(Terminal terminal)
    {
        var shell = new Argument<string>("SHELL") { Description = "Yours." }.AcceptOnlyFromAmong([.. Scripts.Keys]);
        var command = new Command("completion", "Print a script that makes Tab complete this command.\nExample: infratwin completion bash")
        {
            shell,
        };
        command.SetAction(parsed => terminal.Out.Write(Scripts[parsed.GetRequiredValue(shell)] + '\n'));
        return command;
    }
}
