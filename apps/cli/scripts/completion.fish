function _cloudyard
  set -l typed (commandline -ct)
  set -l found (cloudyard __complete -- (commandline -opc)[2..] "$typed" 2>/dev/null)
  if set -q found[1]; string join \n -- $found; else; __fish_complete_path "$typed"; end
end
complete -c cloudyard -f -a '(_cloudyard)'
