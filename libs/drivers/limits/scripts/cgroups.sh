# shellcheck shell=sh
# cgroups.sh <the host's cgroup directory>. Answers each line of its input with a line for each
# container: its id, the microseconds of CPU time that it has used, and the bytes of memory that it
# uses. An empty line ends the answer.

# This process's parent is the container runtime, which sees the host's files.
until read -r _ _ _ parent _ </proc/$$/stat && cd "/proc/$parent/root"; do sleep 0.1; done

if [ -e ".$1/cgroup.controllers" ]; then
  version=2 cpu_root=.$1 memory_root=.$1
else
  version=1 cpu_root=.$1/cpuacct memory_root=.$1/memory
fi

# A container's cgroup is named <id> or docker-<id>.scope. As `docker stats` does, its memory leaves
# out the cache that the kernel would drop before it kills.
measure() {
  find "$memory_root/" -type d |
    awk -F / -v version=$version -v cpu_root="$cpu_root" -v memory_root="$memory_root" '
    function value(file, key,    line, words, found) {
      found = ""
      while (found == "" && (getline line < file) > 0) {
        split(line, words, " ")
        if (key == "") found = words[1]
        else if (words[1] == key) found = words[2]
      }
      close(file)
      return found
    }
    {
      id = $NF
      sub(/^docker-/, "", id)
      sub(/\.scope$/, "", id)
      if (length(id) != 64 || id ~ /[^0-9a-f]/) next
      memory_group = $0
      cpu_group = cpu_root substr($0, length(memory_root) + 1)
      if (version == 2) {
        cpu = value(cpu_group "/cpu.stat", "usage_usec")
        memory = value(memory_group "/memory.current")
        cache = value(memory_group "/memory.stat", "inactive_file")
      } else {
        cpu = value(cpu_group "/cpuacct.usage")
        if (cpu != "") cpu /= 1000
        memory = value(memory_group "/memory.usage_in_bytes")
        cache = value(memory_group "/memory.stat", "total_inactive_file")
      }
      if (cpu == "" || memory == "") next
      printf "%s %.0f %.0f\n", id, cpu, (cache + 0 < memory + 0 ? memory - cache : memory)
    }'
}

while read -r _; do
  measure </dev/null 2>/dev/null
  echo
done
