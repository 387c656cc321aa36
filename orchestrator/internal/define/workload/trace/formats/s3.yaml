# Amazon S3's server access log. What S3 does by itself, such as expiring objects, has no request.
name: s3
pattern:
  - '$owner $bucket [$time] $client $requester $id $operation $key "$request" $status $error $size ${object_size:int}'
  - '$owner $bucket [$time] $client $requester $id $operation $key $request $status $error $size ${object_size:int}'
host: bucket
sample: |
  0a1b photos [31/Dec/2023:23:59:59 +0000] 192.0.2.1 - 3E57 REST.GET.OBJECT a.png "GET /a.png HTTP/1.1" 200 - 512 512 9 8 "-" "curl/8.5.0" -
  0a1b photos [31/Dec/2023:23:59:59 +0000] - AmazonS3 3E58 S3.EXPIRE.OBJECT b.png - - - - 700 - - - - -
expect: {requests: 1, content: photos/a.png, time: 2023-12-31T23:59:59Z, client: 192.0.2.1, size: 512}
