# Alibaba's traces of Qwen on Bailian. They are like Mooncake's, but count seconds.
name: bailian
json: yes
requires: [hash_ids, chat_id, parent_chat_id]
content: hash_ids
time: timestamp
sample: |
  {"chat_id": 1, "parent_chat_id": -1, "timestamp": 7.5, "input_length": 40, "hash_ids": [4, 5, 6]}
expect: {requests: 3, content: 4, time: 7.5}
