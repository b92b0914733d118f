Capture
  File        /tmp/tmpq8yixuru/capture.pcap: pcap, 0 frames
