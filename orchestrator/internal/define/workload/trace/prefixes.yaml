# What collectors of logs write before each line. The first entry that fits a file is taken.
- name: Compose
  patterns: ['$service | ']
  sample: 'web-1  | '
- name: kubectl
  patterns: ['[pod/$container] ']
  sample: '[pod/web-7d4b/nginx] '
- name: Kubernetes
  patterns: ['$time stdout F ', '$time stderr F ']
  sample: '2023-12-31T23:59:59.250000000Z stdout F '
- name: syslog
  patterns:
    - '<${priority:int}>1 $time $host $program $process $id - '
    - '<${priority:int}>1 $time $host $program $process $id [${data:text}] '
    - '$month ${day:int} ${hour:int}:${minute:int}:$second $program: '
    - '$month ${day:int} ${hour:int}:${minute:int}:$second $host $program: '
    - '$year-${month:int}-${day:int}T$clock $host $program: '
  sample: 'Dec 31 23:59:59 web nginx[7]: '
- name: Docker
  patterns: ['${year:int}-${month:int}-${day:int}T$clock ']
  sample: '2023-12-31T23:59:59.250000000Z '
